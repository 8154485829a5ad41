package org.alarmgate.gateway;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Origin;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Screens;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerException;

/** Signal goes into the histories on the caller's thread, and alarms to the desk. */
final class OwnReception implements Reception {
  private final Workbench bench;
  private final Desk desk;
  private final Supplier<CompletableFuture<Boolean>> synced;
  private final Screens screens = new Screens(Ids::fresh);

  OwnReception(Workbench bench, Desk desk, Supplier<CompletableFuture<Boolean>> synced) {
    this.bench = bench;
    this.desk = desk;
    this.synced = synced;
  }

  /** Picks up where the last run stopped. On the loop, before any message is taken. */
  void recover(Ledger ledger, Watchdog watchdog) {
    desk.recover(
        ledger,
        alarm -> {
          screens.note(alarm);
          watchdog.resume(alarm);
        });
  }

  @Override
  public Batch open(Source source, long nanos) {
    return new OwnBatch(source, nanos);
  }

  private final class OwnBatch implements Batch {
    private final Source source;
    private final long nanos;

    /** For the loop to do before the message is acknowledged. */
    private final List<Runnable> writes = new ArrayList<>();

    OwnBatch(Source source, long nanos) {
      this.source = source;
      this.nanos = nanos;
    }

    @Override
    public void signal(Item item) {
      Signals.keep(bench.histories(), item, source.isHl7(), nanos);
    }

    @Override
    public void keepAlive(Item.KeepAlive keepAlive) {
      bench.loop().execute(() -> desk.take(keepAlive));
    }

    @Override
    public void alarm(Arrival arrival) {
      Arrival seen =
          arrival.readable()
              ? Arrivals.seen(bench, arrival, view(arrival.alarm().origin()))
              : arrival;
      writes.add(() -> desk.take(seen));
    }

    @Override
    public void screen(Item.Screen screen) {
      BedView view =
          screen.alarms().isEmpty()
              ? BedView.EMPTY
              : Arrivals.vetted(bench.census(), screen.origin(), view(screen.origin()));
      writes.add(
          () -> {
            LedgerException failure = null;
            for (Alarm change : screens.changes(screen)) {
              try {
                desk.take(Arrivals.made(change, view, bench.clock(), nanos));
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
      Census census = bench.census();
      Census.Change change = census.apply(movement);
      change.disturbed().forEach(bed -> bench.histories().turnOver(bed, census.patientIn(bed)));
      if (change.begun().isPresent() || !change.ended().isEmpty()) {
        writes.add(() -> bench.clerk().admit(change));
      }
    }

    @Override
    public CompletableFuture<Boolean> commit() {
      if (writes.isEmpty()) {
        return CompletableFuture.completedFuture(true);
      }
      // One alarm that cannot be stored must not keep the message's others from being passed on.
      return CompletableFuture.supplyAsync(
              () -> writes.stream().filter(write -> !Intake.succeeds(write)).count() == 0,
              bench.loop())
          .thenCompose(all -> all ? synced.get() : CompletableFuture.completedFuture(false));
    }

    /** Taken now, before the sender's next message can change the history. */
    private BedView view(Origin origin) {
      return bench.histories().viewForNew(origin, nanos);
    }
  }
}
