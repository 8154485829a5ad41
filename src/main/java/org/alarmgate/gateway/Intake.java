package org.alarmgate.gateway;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Origin;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Motions;
import org.alarmgate.feed.Screens;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes what a message said, in any format: signal goes into the histories on the caller's thread,
 * and alarms to the desk. Never blocks.
 */
final class Intake {
  private static final Logger LOG = LoggerFactory.getLogger(Intake.class);

  private final Workbench bench;
  private final Desk desk;
  private final Watchdog watchdog;
  private final UnmappedCodes unmapped;
  private final BooleanSupplier hasDestination;
  private final Supplier<CompletableFuture<Boolean>> synced;
  private final Screens screens = new Screens(Ids::fresh);

  Intake(
      Workbench bench,
      Desk desk,
      Watchdog watchdog,
      UnmappedCodes unmapped,
      BooleanSupplier hasDestination,
      Supplier<CompletableFuture<Boolean>> synced) {
    this.synced = synced;
    this.bench = bench;
    this.desk = desk;
    this.watchdog = watchdog;
    this.unmapped = unmapped;
    this.hasDestination = hasDestination;
  }

  /** Picks up where the last run stopped. On the loop, before any message is taken. */
  void recover(Ledger ledger) {
    desk.recover(
        ledger,
        alarm -> {
          screens.note(alarm);
          watchdog.resume(alarm);
        });
  }

  /**
   * Completes once every alarm among the items is on disk (S1).
   *
   * @return why the message must be refused, if it must
   */
  CompletableFuture<Optional<Fault>> take(List<Item> items, Source source) {
    Taking taking = new Taking(source);
    items.forEach(taking::take);
    taking.types.forEach(bench.meters()::received);
    taking.streamer.ifPresent(sender -> watchdog.heard(sender, source.address()));
    if (taking.writes.isEmpty()) {
      return CompletableFuture.completedFuture(taking.refusal);
    }
    if (!hasDestination.getAsBoolean()) {
      return CompletableFuture.completedFuture(fault("the gateway has no destination for alarms"));
    }
    CompletableFuture<Optional<Fault>> stored = new CompletableFuture<>();
    bench
        .loop()
        .execute(
            () -> {
              // One alarm that cannot be stored must not keep the message's others from being
              // passed on.
              boolean all = taking.writes.stream().filter(write -> !succeeds(write)).count() == 0;
              var unused =
                  (all ? synced.get() : CompletableFuture.completedFuture(false))
                      .thenAccept(
                          safe ->
                              stored.complete(
                                  safe
                                      ? taking.refusal
                                      : fault("the alarm could not be stored; send it again")));
            });
    return stored;
  }

  private static boolean succeeds(Runnable write) {
    try {
      write.run();
      return true;
    } catch (LedgerException alreadyLogged) {
      return false;
    } catch (RuntimeException e) {
      LOG.error("Refusing an alarm: {}", Failures.describe(e));
      return false;
    }
  }

  private static Optional<Fault> fault(String problem) {
    return Optional.of(Fault.of(Fault.Type.INTERNAL, problem));
  }

  /** The work on one message. */
  private final class Taking {
    private final Source source;
    private final long nanos = bench.loop().nanos();
    private final Arrivals arrivals;
    private final Set<String> types = new HashSet<>();

    /** For the loop to do before the message is acknowledged. */
    private final List<Runnable> writes = new ArrayList<>();

    /** The sender, if this is the kind of message that keeps coming. */
    private Optional<String> streamer = Optional.empty();

    private Optional<Fault> refusal = Optional.empty();

    Taking(Source source) {
      this.source = source;
      this.arrivals = new Arrivals(bench, source, nanos);
    }

    void take(Item item) {
      if (item instanceof Item.Wave wave) {
        Item.Wave placed = new Item.Wave(streamed("waveform", item), wave.block());
        if (source.isHl7()) {
          bench.histories().add(placed, nanos);
        } else {
          bench.histories().addUnplaced(placed, nanos);
        }
      } else if (item instanceof Item.Numeric level
          && Motions.isMotion(level.measurement().code())) {
        // Not watched as a feed: a camera falls silent whenever the room is dark.
        types.add("motion");
        bench
            .histories()
            .motions()
            .add(
                new Item.Numeric(
                    bench.census().placed(level.origin()), level.measurement(), level.time()),
                nanos);
      } else if (item instanceof Item.Numeric numeric) {
        bench
            .histories()
            .add(
                new Item.Numeric(streamed("numerics", item), numeric.measurement(), numeric.time()),
                nanos);
      } else if (item instanceof Item.AlarmReport report) {
        store("alarm", arrivals.of(report));
      } else if (item instanceof Item.UnreadableAlarm unreadable) {
        store("unreadable-alarm", arrivals.of(unreadable));
      } else if (item instanceof Item.Screen screen) {
        screen(screen);
      } else if (item instanceof Item.KeepAlive keepAlive) {
        keepAlive(keepAlive);
      } else if (item instanceof Item.Movement movement) {
        move(movement);
      } else if (item instanceof Item.Unmapped code) {
        unmapped.count(code.what(), code.code(), item.origin().sender(), source.dialect());
      } else if (item instanceof Item.Unrecognised other) {
        types.add("unrecognised");
        unmapped.count("message", other.type(), item.origin().sender(), source.dialect());
      }
    }

    private Origin streamed(String type, Item item) {
      types.add(type);
      streamer = Optional.of(item.origin().sender());
      return bench.census().placed(item.origin());
    }

    private void store(String type, Arrival arrival) {
      types.add(type);
      writes.add(() -> desk.take(arrival));
    }

    private void screen(Item.Screen screen) {
      types.add("screen");
      streamer = Optional.of(screen.origin().sender());
      BedView view = screen.alarms().isEmpty() ? BedView.EMPTY : arrivals.view(screen.origin());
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

    /** S10: a NAK makes the monitor sound its own alarms again. */
    private void keepAlive(Item.KeepAlive keepAlive) {
      types.add("keep-alive");
      bench.loop().execute(() -> desk.take(keepAlive));
      if (keepAlive.stopping()) {
        watchdog.dismiss(keepAlive.origin().sender(), source.address());
        return;
      }
      streamer = Optional.of(keepAlive.origin().sender());
      refusal = watchdog.pagingProblem().flatMap(Intake::fault);
    }

    /** The history is cleared here and now, before the next message can be judged by it (S8). */
    private void move(Item.Movement movement) {
      types.add("adt");
      Census census = bench.census();
      Census.Change change = census.apply(movement);
      change.disturbed().forEach(bed -> bench.histories().turnOver(bed, census.patientIn(bed)));
      if (change.begun().isPresent() || !change.ended().isEmpty()) {
        writes.add(() -> bench.clerk().admit(change));
      }
    }
  }
}
