package org.alarmgate.gateway.intake;

import java.time.Clock;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.alarmgate.alarm.Origin;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Motions;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.supervision.DeliveryHealth;
import org.alarmgate.gateway.supervision.FeedTracker;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.support.Failures;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes what a message said, in any format, counts it, and hands it to the {@link ItemSink}. Never
 * blocks.
 */
public final class Intake {
  private static final Logger LOG = LoggerFactory.getLogger(Intake.class);

  private final Census census;
  private final MonitoredBeds monitored;
  private final FeedTracker feeds;
  private final UnmappedCodes unmapped;
  private final DeliveryHealth health;
  private final Clock clock;
  private final LongSupplier nanos;
  private final Meters meters;

  public Intake(
      Beds beds,
      FeedTracker feeds,
      UnmappedCodes unmapped,
      DeliveryHealth health,
      Clock clock,
      LongSupplier nanos,
      Meters meters) {

    this.census = beds.census();
    this.monitored = beds.monitored();
    this.feeds = feeds;
    this.unmapped = unmapped;
    this.health = health;
    this.clock = clock;
    this.nanos = nanos;
    this.meters = meters;
  }

  /**
   * Completes once every alarm among the items is on disk (S1).
   *
   * @return why the message must be refused, if it must
   */
  public CompletableFuture<Optional<Fault>> take(
      List<Item> items, MessageSource source, ItemSink sink) {
    MessageHandler handler = handle(items, source, sink);
    if (handler.alarms && !health.hasDestination()) {
      return CompletableFuture.completedFuture(fault("the gateway has no destination for alarms"));
    }
    Optional<Fault> refusal = handler.refusal;
    return handler
        .batch
        .commit()
        .thenApply(safe -> safe ? refusal : fault("the alarm could not be stored; send it again"));
  }

  /** For a message that its caller delivers, so that there is nothing to refuse. */
  public CompletableFuture<Boolean> takeForCaller(
      List<Item> items, MessageSource source, ItemSink sink) {
    return handle(items, source, sink).batch.commit();
  }

  private MessageHandler handle(List<Item> items, MessageSource source, ItemSink sink) {
    MessageHandler handler = new MessageHandler(source, sink);
    items.forEach(handler::take);
    handler.types.forEach(meters::received);
    handler.streamer.ifPresent(sender -> feeds.record(sender, source.address()));
    return handler;
  }

  public static boolean succeeds(Runnable write) {
    try {
      write.run();
      return true;
    } catch (LedgerException alreadyLogged) {
      return false;
    } catch (RuntimeException e) {
      LOG.error("Refusing an alarm", Failures.redacted(e));
      return false;
    }
  }

  private static Optional<Fault> fault(String problem) {
    return Optional.of(Fault.of(Fault.Type.INTERNAL, problem));
  }

  /** The work on one message. */
  private final class MessageHandler {
    private final MessageSource source;
    private final ItemSink.Batch batch;
    private final ArrivalFactory arrivals;
    private final Set<String> types = new HashSet<>();
    private boolean alarms;
    private @Nullable Origin lastPlace;

    /** The sender, if this is the kind of message that keeps coming. */
    private Optional<String> streamer = Optional.empty();

    private Optional<Fault> refusal = Optional.empty();

    MessageHandler(MessageSource source, ItemSink sink) {
      long now = nanos.getAsLong();
      this.source = source;
      this.batch = sink.open(source, now);
      this.arrivals = new ArrivalFactory(census, clock, source, now);
    }

    void take(Item item) {
      if (item instanceof Item.Wave wave) {
        batch.signal(new Item.Wave(streamed("waveform", item), wave.block()));
      } else if (item instanceof Item.Numeric level
          && Motions.isMotion(level.measurement().code())) {
        // Not watched as a feed: a camera falls silent whenever the room is dark.
        types.add("motion");
        batch.signal(
            new Item.Numeric(census.placed(level.origin()), level.measurement(), level.time()));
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
        noteSender(screen.origin());
        batch.screen(screen);
      } else if (item instanceof Item.KeepAlive keepAlive) {
        keepAlive(keepAlive);
      } else if (item instanceof Item.Movement movement) {
        types.add("adt");
        batch.move(movement);
      } else if (item instanceof Item.Unmapped) {
        unmapped.count(item, source);
      } else if (item instanceof Item.Unrecognised) {
        types.add("unrecognised");
        unmapped.count(item, source);
      }
    }

    private Origin streamed(String type, Item item) {
      types.add(type);
      Origin placed = census.placed(item.origin());
      if (streamer.isEmpty() || !placed.equals(lastPlace)) {
        noteSender(placed);
        lastPlace = placed;
      }
      streamer = Optional.of(item.origin().sender());
      return placed;
    }

    private void noteSender(Origin origin) {
      health.noteSender(origin);
      monitored.note(origin.bed());
      unmapped.checkBed(origin, source.dialect());
    }

    private void store(String type, Arrival arrival) {
      types.add(type);
      alarms = true;
      noteSender(arrival.alarm().origin());
      batch.alarm(arrival);
    }

    /** S10: a NAK makes the monitor sound its own alarms again. */
    private void keepAlive(Item.KeepAlive keepAlive) {
      types.add("keep-alive");
      batch.keepAlive(keepAlive);
      if (keepAlive.stopping()) {
        feeds.stopped(keepAlive.origin().sender(), source.address());
        return;
      }
      streamer = Optional.of(keepAlive.origin().sender());
      refusal = health.pagingProblem(census.placed(keepAlive.origin())).flatMap(Intake::fault);
    }
  }
}
