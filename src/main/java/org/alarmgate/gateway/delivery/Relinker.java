package org.alarmgate.gateway.delivery;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.gateway.storage.LedgerQueue;
import org.alarmgate.ledger.UnlinkedAlarms;
import org.alarmgate.ledger.sql.LedgerException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Goes round the alarms that one EHR has taken without a Patient or an Encounter, a patient at a
 * time, and has them linked once those appear. It runs on the worker's thread while nothing is
 * queued, so that it cannot overtake an alarm's later message (S7).
 */
final class Relinker {
  private static final Logger LOG = LoggerFactory.getLogger(Relinker.class);

  /**
   * A patient is looked for again after a tenth of the time since their last alarm, within these
   * limits.
   */
  private static final Duration MIN_WAIT = Duration.ofSeconds(3);

  private static final Duration MAX_WAIT = Duration.ofHours(1);
  private static final Duration MAX_AGE = Duration.ofDays(30);

  /** A round begins no sooner than this after the last. */
  private static final Duration PAUSE = Duration.ofSeconds(2);

  private static final int MAX_READS_A_STEP = 8;

  /** Sorts after every key. */
  private static final String TOP = "~";

  private final String destination;
  private final Dispatcher dispatcher;
  private final Sender sender;
  private final Clock clock;
  private final LongSupplier nanos;
  private final Deque<DeliveryScope> round = new ArrayDeque<>();

  /** When each key may next be tried. */
  private final Map<String, Long> due = new HashMap<>();

  private String below = TOP;
  private long roundDue;

  Relinker(
      String destination, Dispatcher dispatcher, Sender sender, Clock clock, LongSupplier nanos) {
    this.destination = destination;
    this.dispatcher = dispatcher;
    this.sender = sender;
    this.clock = clock;
    this.nanos = nanos;
    this.roundDue = nanos.getAsLong() + PAUSE.toNanos();
  }

  /** Makes at most one try. */
  void step() {
    long now = nanos.getAsLong();
    if (round.isEmpty() && now - roundDue >= 0) {
      due.values().removeIf(at -> now - at >= 0);
      round.addAll(dispatcher.scopes());
    }
    for (int reads = 0; reads < MAX_READS_A_STEP && !round.isEmpty(); reads++) {
      DeliveryScope scope = round.getFirst();
      Optional<UnlinkedAlarms.Newest> next = next(scope);
      if (next.isEmpty()) {
        round.removeFirst();
        below = TOP;
        roundDue = now + PAUSE.toNanos();
        continue;
      }
      String key = next.get().key();
      Duration age = Duration.between(next.get().entry().receivedAt(), clock.instant());
      boolean isDue = !due.containsKey(key) && age.compareTo(MAX_AGE) < 0;
      // After a success the same key is read again, for the patient's next alarm.
      if (isDue && relink(scope, next.get())) {
        return;
      }
      below = key;
      if (isDue) {
        due.put(
            key,
            now
                + Collections.min(
                        List.of(MAX_WAIT, Collections.max(List.of(MIN_WAIT, age.dividedBy(10)))))
                    .toNanos());
        return;
      }
    }
  }

  private Optional<UnlinkedAlarms.Newest> next(DeliveryScope scope) {
    LedgerQueue queue = scope.queue();
    try {
      return queue.isFailing()
          ? Optional.empty()
          : queue.call(() -> queue.ledger().unlinked().newestBelow(destination, below));
    } catch (LedgerException e) {
      return Optional.empty();
    }
  }

  private boolean relink(DeliveryScope scope, UnlinkedAlarms.Newest newest) {
    if (!scope.beginSend()) {
      return false;
    }
    LedgerQueue queue = scope.queue();
    try {
      Optional<Receipt> receipt =
          sender.relink(
              newest.key(), queue.call(() -> queue.ledger().unlinked().sent(newest.entry())));
      Instant now = clock.instant();
      receipt.ifPresent(
          taken ->
              queue.writeFirst(
                  () -> queue.ledger().outboxes().delivered(newest.entry(), now, taken)));
      return receipt.isPresent();
    } catch (DeliveryException | LedgerException e) {
      LOG.debug("{}: an alarm could not be linked: {}", destination, e.getMessage());
      return false;
    } finally {
      scope.endSend();
    }
  }
}
