package org.alarmgate.gateway.intake;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Origin;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Screens;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.ledger.sql.LedgerException;

/** Signal goes into the histories on the caller's thread, and alarms to the tracker. */
public final class LocalItemSink implements ItemSink {
  private final Beds beds;
  private final AlarmTracker tracker;
  private final EventLoop loop;
  private final Consumer<Census.Change> admissions;
  private final Supplier<CompletableFuture<Boolean>> synced;
  private final Clock clock;
  private final Screens screens = new Screens(MessageIds::random);

  public LocalItemSink(
      Beds beds,
      AlarmTracker tracker,
      EventLoop loop,
      Consumer<Census.Change> admissions,
      Supplier<CompletableFuture<Boolean>> synced,
      Clock clock) {
    this.beds = beds;
    this.tracker = tracker;
    this.loop = loop;
    this.admissions = admissions;
    this.synced = synced;
    this.clock = clock;
  }

  /** Takes over an alarm of the last run, which a screen may still show. On the event loop. */
  public void resume(Alarm alarm) {
    screens.note(alarm);
  }

  @Override
  public Batch open(MessageSource source, long nanos) {
    return open(source, nanos, tracker::take);
  }

  /** Likewise, with {@code alarms} in place of the tracker's own {@code take}. */
  public Batch open(MessageSource source, long nanos, Consumer<Arrival> alarms) {
    return new LocalBatch(source, nanos, alarms);
  }

  private final class LocalBatch implements Batch {
    private final MessageSource source;
    private final long nanos;
    private final Consumer<Arrival> alarms;

    /** For the loop to do before the message is acknowledged. */
    private final List<Runnable> writes = new ArrayList<>();

    LocalBatch(MessageSource source, long nanos, Consumer<Arrival> alarms) {
      this.alarms = alarms;
      this.source = source;
      this.nanos = nanos;
    }

    @Override
    public void signal(Item item) {
      beds.keep(item, source.isHl7(), nanos);
    }

    @Override
    public void keepAlive(Item.KeepAlive keepAlive) {
      loop.execute(() -> tracker.take(keepAlive));
    }

    @Override
    public void alarm(Arrival arrival) {
      Arrival seen =
          arrival.readable() ? beds.withSignal(arrival, view(arrival.alarm().origin())) : arrival;
      writes.add(() -> alarms.accept(seen));
    }

    @Override
    public void screen(Item.Screen screen) {
      BedView view =
          screen.alarms().isEmpty()
              ? BedView.EMPTY
              : beds.checkedAgainstCensus(screen.origin(), view(screen.origin()));
      writes.add(
          () -> {
            LedgerException failure = null;
            for (Alarm change : screens.changes(screen)) {
              try {
                alarms.accept(Arrival.generated(change, view, clock, nanos));
                screens.note(change);
              } catch (LedgerException e) {
                // Not noted, so the next screen brings it again.
                failure = e;
              }
            }
            if (failure != null) {
              throw failure;
            }
          });
    }

    /** The history is cleared here and now, before the next message can be judged by it (S8). */
    @Override
    public void move(Item.Movement movement) {
      Census census = beds.census();
      Census.Change change = census.apply(movement);
      change.disturbed().forEach(bed -> beds.histories().turnOver(bed, census.patientIn(bed)));
      // Also with no change: this may be the resend of a message whose write has failed.
      writes.add(() -> admissions.accept(change));
    }

    @Override
    public CompletableFuture<Boolean> commit() {
      if (writes.isEmpty()) {
        return CompletableFuture.completedFuture(true);
      }
      // One alarm that cannot be stored must not keep the message's others from being passed on.
      return CompletableFuture.supplyAsync(
              () -> writes.stream().filter(write -> !Intake.succeeds(write)).count() == 0, loop)
          .thenCompose(all -> all ? synced.get() : CompletableFuture.completedFuture(false));
    }

    /** Taken now, before the sender's next message can change the history. */
    private BedView view(Origin origin) {
      return beds.histories().viewForNew(origin, nanos);
    }
  }
}
