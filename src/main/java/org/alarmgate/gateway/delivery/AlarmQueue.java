package org.alarmgate.gateway.delivery;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.alarm.Priority;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.ledger.OutboxEntry;
import org.jspecify.annotations.Nullable;

/**
 * One alarm's messages for one destination. They go in order (S7). Guarded by its {@link Outbox}.
 */
final class AlarmQueue {
  /** What goes first. A new alarm waits behind nothing but other new alarms (S7). */
  enum Tier {
    LIVE,
    FAILING,
    ENDED,
    REPEATS
  }

  /** A queue's place among the others. The lowest goes first. */
  record Rank(Tier tier, Priority urgency, boolean late, long number) {
    static final Comparator<Rank> ORDER =
        Comparator.comparing(Rank::tier)
            .thenComparing(Rank::urgency, Comparator.reverseOrder())
            .thenComparing(Rank::late)
            .thenComparingLong(Rank::number);
  }

  /**
   * A message in the queue.
   *
   * @param content what it is made from, for as long as the ledger may not be able to say
   * @param number counts the outbox's messages
   * @param again it has been delivered, but the end of an older alarm may have undone it
   */
  record Item(
      OutboxEntry entry,
      Optional<OutboundMessage> content,
      long number,
      long nanos,
      boolean again) {
    long bytes() {
      return content.map(each -> each.source().message().length + 1000L).orElse(0L);
    }
  }

  final UUID alarmId;
  final long sourceKey;
  final Deque<Item> items = new ArrayDeque<>(2);

  /** While it is among those that are due. */
  @Nullable Rank rank;

  boolean late;

  /** It must go before a newer alarm that has the same id at the receiver. */
  boolean promoted;

  /** Of its first message, without the times that the destination was down. */
  int failures;

  boolean unanswered;

  /** How many messages the outbox had delivered when its first message first failed. */
  long deliveredBefore;

  long dueNanos;

  AlarmQueue(OutboxEntry first) {
    this.alarmId = first.alarmId();
    this.sourceKey = first.sourceKey();
  }

  Item head() {
    return items.getFirst();
  }

  boolean hasEnded() {
    return has(OutboxEntry.Type.END);
  }

  Rank newRank() {
    Item head = head();
    if (unanswered || failures > 1) {
      return new Rank(
          hasEnded() ? Tier.REPEATS : Tier.FAILING, head.entry().urgency(), late, head.number());
    }
    if (promoted) {
      return new Rank(Tier.LIVE, Priority.HIGH, false, head.number());
    }
    Tier tier = hasEnded() ? Tier.ENDED : has(OutboxEntry.Type.CHANGE) ? Tier.LIVE : Tier.REPEATS;
    // Urgency never falls, so the last message has the highest.
    return new Rank(
        tier, items.getLast().entry().urgency(), late && tier == Tier.LIVE, head.number());
  }

  private boolean has(OutboxEntry.Type type) {
    return items.stream().anyMatch(item -> item.entry().type() == type);
  }
}
