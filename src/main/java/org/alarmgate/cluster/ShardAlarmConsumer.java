package org.alarmgate.cluster;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.feed.BedView;
import org.alarmgate.gateway.intake.Beds;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.lifecycle.ScoringPreconditions;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.gateway.storage.LedgerQueue;
import org.alarmgate.ledger.cluster.Receipts;
import org.alarmgate.ledger.cluster.SharedCensus;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.support.Failures;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One shard's envelopes, which go to its tracker in order while it has a lease. On the shards'
 * loop, except {@link #ownership}.
 */
final class ShardAlarmConsumer {
  private static final Logger LOG = LoggerFactory.getLogger(ShardAlarmConsumer.class);
  private static final Duration POLL = Duration.ofMillis(4);

  /** Signal that came through another node a moment before the alarm may be behind its marker. */
  private static final Duration OTHER_NODE = Duration.ofMillis(150);

  private static final Duration RETRY = Duration.ofMillis(50);

  private record Pending(long offset, Optional<AlarmEnvelope> envelope) {}

  private final int shard;
  private final MessageBus bus;
  private final SharedCensus census;
  private final Beds beds;
  private final ShardSignalConsumer signals;
  private final ClusterClock clock;
  private final EventLoop loop;
  private final Duration deadline;
  private final Deque<Pending> waiting = new ArrayDeque<>();
  private boolean busy;
  private volatile @Nullable ShardOwnership ownership;

  ShardAlarmConsumer(
      int shard,
      MessageBus bus,
      SharedCensus census,
      Beds beds,
      ShardSignalConsumer signals,
      ClusterClock clock,
      EventLoop loop,
      Duration deadline) {
    this.shard = shard;
    this.bus = bus;
    this.census = census;
    this.beds = beds;
    this.signals = signals;
    this.clock = clock;
    this.loop = loop;
    this.deadline = deadline;
  }

  /** It may have lapsed. */
  Optional<ShardOwnership> ownership() {
    return Optional.ofNullable(ownership);
  }

  void serve(ShardOwnership fresh) {
    ownership = fresh;
    wake();
  }

  void add(long offset, byte[] bytes) {
    waiting.add(new Pending(offset, bytes.length == 0 ? Optional.empty() : read(bytes)));
    wake();
  }

  /** One that is skipped gets no receipt, so its node goes on to forward it itself. */
  private Optional<AlarmEnvelope> read(byte[] bytes) {
    try {
      return Optional.of(AlarmEnvelope.read(bytes, clock));
    } catch (RuntimeException e) {
      LOG.error("Skipping a record of the alarms topic", Failures.redacted(e));
      return Optional.empty();
    }
  }

  private void wake() {
    if (!busy) {
      next();
    }
  }

  /** One envelope at a time. The loop, which times the holds, never waits for the database. */
  private void next() {
    ShardOwnership owned = ownership;
    busy = owned != null && owned.isValid() && !waiting.isEmpty();
    if (owned == null || !busy) {
      return;
    }
    Pending first = waiting.element();
    if (first.envelope().filter(this::awaitsSignal).isPresent()) {
      loop.after(POLL, this::next);
      return;
    }
    var unused =
        first
            .envelope()
            .map(envelope -> take(envelope, owned))
            .orElseGet(() -> CompletableFuture.completedFuture(true))
            .whenCompleteAsync(
                (stored, failure) -> {
                  Throwable cause =
                      failure instanceof CompletionException ? failure.getCause() : failure;
                  boolean skipped = cause != null && !(cause instanceof LedgerException);
                  if (skipped) {
                    LOG.error(
                        "Skipping an alarm envelope", Failures.redacted(requireNonNull(cause)));
                  }
                  // A write that fails ends the lease, and the envelope is then taken under the
                  // next one.
                  if (skipped || (cause == null && stored && owned.isValid())) {
                    waiting.remove();
                    bus.stored(shard, first.offset());
                    next();
                  } else {
                    loop.after(RETRY, this::next);
                  }
                },
                loop);
  }

  /** Completes with true once the envelope has its receipt. */
  private CompletableFuture<Boolean> take(AlarmEnvelope envelope, ShardOwnership owned) {
    LedgerQueue queue = owned.pipeline().queue();
    return queue
        .ask(() -> status(envelope, new Receipts(owned.ledger())))
        .thenComposeAsync(
            status -> {
              if (!owned.isValid()) {
                return CompletableFuture.completedFuture(false);
              }
              if (status == Receipts.Status.NEW) {
                owned.take(withSignal(envelope), envelope.header());
              } else if (status != Receipts.Status.DUPLICATE && envelope.forwarded()) {
                // A pager may have its start, and so must get its end.
                owned.tracker().forbidHold(envelope.id(), LocalForwarder.CUT_OFF);
              }
              signals.discard(envelope.id());
              return queue.stored();
            },
            loop);
  }

  /** On the ledger's thread. A duplicate needs only its receipt, which it gets here. */
  private Receipts.Status status(AlarmEnvelope envelope, Receipts receipts) {
    Receipts.Status status =
        envelope.content().isEmpty()
            ? Receipts.Status.DUPLICATE
            : receipts.status(envelope.header());
    if (status == Receipts.Status.NEW) {
      census.catchUp();
    } else if (status == Receipts.Status.DUPLICATE) {
      receipts.note(envelope.header());
    }
    return status;
  }

  /** For part of the deadline at most, and not for a history that is being rebuilt. */
  private boolean awaitsSignal(AlarmEnvelope envelope) {
    Arrival arrival = envelope.content().filter(ShardAlarmConsumer::needsSignal).orElse(null);
    if (arrival == null || envelope.forwarded() || !signals.isRebuilt(shard)) {
      return false;
    }
    long age = loop.nanos() - arrival.nanos();
    return age < deadline.toNanos() * 3 / 4
        && signals
            .view(envelope.id())
            .map(
                marked ->
                    age < OTHER_NODE.toNanos() && fallsShort(arrival, freshest(arrival, marked)))
            .orElse(true);
  }

  private Arrival withSignal(AlarmEnvelope envelope) {
    Arrival arrival = envelope.content().orElseThrow();
    Optional<BedView> marked = signals.view(envelope.id());
    Arrival seen =
        marked.map(view -> beds.withSignal(arrival, freshest(arrival, view))).orElse(arrival);
    if (envelope.forwarded()) {
      return seen.unscored(LocalForwarder.CUT_OFF);
    }
    if (loop.nanos() - arrival.nanos() > deadline.toNanos()) {
      return seen.unscored("it reached its bed's node after the deadline");
    }
    if (marked.isEmpty() && needsSignal(arrival)) {
      // What has not been read may hold a change of patient (S8).
      return seen.unscored(
          signals.isRebuilt(shard)
              ? "the bed's signal is behind"
              : "the bed's history is being rebuilt");
    }
    return seen;
  }

  private BedView freshest(Arrival arrival, BedView marked) {
    if (!fallsShort(arrival, marked)) {
      return marked;
    }
    BedView now = beds.histories().view(arrival.alarm().origin(), loop.nanos());
    return marked.stay() == 0 || now.stay() == marked.stay() ? now : marked;
  }

  private static boolean fallsShort(Arrival arrival, BedView view) {
    Alarm alarm = arrival.alarm();
    return alarm.kind().isArrhythmia()
        && view.unscoredReason().isEmpty()
        && arrival.report().attached().isEmpty()
        && alarm.time().isPresent()
        && (view.newest().isEmpty()
            || ScoringPreconditions.shortfall(view, alarm.time().get().toInstant()).isPresent());
  }

  private static boolean needsSignal(Arrival arrival) {
    Alarm alarm = arrival.alarm();
    return (alarm.kind().isArrhythmia() || alarm.kind().isLimit()) && !alarm.phase().closes();
  }
}
