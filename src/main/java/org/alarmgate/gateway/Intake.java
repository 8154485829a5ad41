package org.alarmgate.gateway;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.alarmgate.alarm.Origin;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Motions;
import org.alarmgate.ledger.LedgerException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes what a message said, in any format, counts it, and hands it to the {@link Reception}. Never
 * blocks.
 */
final class Intake {
  private static final Logger LOG = LoggerFactory.getLogger(Intake.class);

  private final Workbench bench;
  private final Reception reception;
  private final Watchdog watchdog;
  private final UnmappedCodes unmapped;
  private final BooleanSupplier hasDestination;

  Intake(
      Workbench bench,
      Reception reception,
      Watchdog watchdog,
      UnmappedCodes unmapped,
      BooleanSupplier hasDestination) {
    this.bench = bench;
    this.reception = reception;
    this.watchdog = watchdog;
    this.unmapped = unmapped;
    this.hasDestination = hasDestination;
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
    taking.streamer.ifPresent(sender -> watchdog.feeds().heard(sender, source.address()));
    if (taking.alarms && !hasDestination.getAsBoolean()) {
      return CompletableFuture.completedFuture(fault("the gateway has no destination for alarms"));
    }
    Optional<Fault> refusal = taking.refusal;
    return taking
        .batch
        .commit()
        .thenApply(safe -> safe ? refusal : fault("the alarm could not be stored; send it again"));
  }

  static boolean succeeds(Runnable write) {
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
    private final Reception.Batch batch;
    private final Arrivals arrivals;
    private final Set<String> types = new HashSet<>();
    private boolean alarms;

    /** The sender, if this is the kind of message that keeps coming. */
    private Optional<String> streamer = Optional.empty();

    private Optional<Fault> refusal = Optional.empty();

    Taking(Source source) {
      long nanos = bench.loop().nanos();
      this.source = source;
      this.batch = reception.open(source, nanos);
      this.arrivals = new Arrivals(bench, source, nanos);
    }

    void take(Item item) {
      if (item instanceof Item.Wave wave) {
        batch.signal(new Item.Wave(streamed("waveform", item), wave.block()));
      } else if (item instanceof Item.Numeric level
          && Motions.isMotion(level.measurement().code())) {
        // Not watched as a feed: a camera falls silent whenever the room is dark.
        types.add("motion");
        batch.signal(
            new Item.Numeric(
                bench.census().placed(level.origin()), level.measurement(), level.time()));
      } else if (item instanceof Item.Numeric numeric) {
        batch.signal(
            new Item.Numeric(streamed("numerics", item), numeric.measurement(), numeric.time()));
      } else if (item instanceof Item.AlarmReport report) {
        store("alarm", arrivals.of(report));
      } else if (item instanceof Item.UnreadableAlarm unreadable) {
        store("unreadable-alarm", arrivals.of(unreadable));
      } else if (item instanceof Item.Screen screen) {
        types.add("screen");
        streamer = Optional.of(screen.origin().sender());
        alarms = true;
        batch.screen(screen);
      } else if (item instanceof Item.KeepAlive keepAlive) {
        keepAlive(keepAlive);
      } else if (item instanceof Item.Movement movement) {
        types.add("adt");
        batch.move(movement);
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
      alarms = true;
      batch.alarm(arrival);
    }

    /** S10: a NAK makes the monitor sound its own alarms again. */
    private void keepAlive(Item.KeepAlive keepAlive) {
      types.add("keep-alive");
      batch.keepAlive(keepAlive);
      if (keepAlive.stopping()) {
        watchdog.feeds().dismiss(keepAlive.origin().sender(), source.address());
        return;
      }
      streamer = Optional.of(keepAlive.origin().sender());
      refusal = watchdog.pagingProblem().flatMap(Intake::fault);
    }
  }
}
