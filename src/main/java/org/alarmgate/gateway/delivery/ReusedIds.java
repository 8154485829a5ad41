package org.alarmgate.gateway.delivery;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.alarmgate.ledger.OutboxEntry;

/**
 * Keeps the late end of an old alarm from cancelling a new one that the monitor has given the same
 * id. Guarded by its {@link Outbox}.
 */
final class ReusedIds {
  /** So few ended alarms simply go first. More go later, and the new alarm is then sent again. */
  private static final int MAX_PROMOTED = 2;

  private final Map<Long, Set<AlarmQueue>> ended = new HashMap<>();

  /** By source key, the last message of a live alarm that has overtaken ended ones. */
  private final Map<Long, OutboxEntry> overtakers = new HashMap<>();

  void noteEnd(AlarmQueue queue) {
    if (queue.sourceKey != 0) {
      ended.computeIfAbsent(queue.sourceKey, key -> new LinkedHashSet<>(2)).add(queue);
      overtakers.computeIfPresent(
          queue.sourceKey, (key, live) -> live.alarmId().equals(queue.alarmId) ? null : live);
    }
  }

  /** The queues that should go before a new one. */
  List<AlarmQueue> toPromote(AlarmQueue fresh) {
    Set<AlarmQueue> before = ended.getOrDefault(fresh.sourceKey, Set.of());
    return before.size() <= MAX_PROMOTED ? List.copyOf(before) : List.of();
  }

  void noteDelivery(AlarmQueue queue, OutboxEntry entry) {
    Set<AlarmQueue> waiting = ended.getOrDefault(queue.sourceKey, Set.of());
    if (!waiting.isEmpty() && !waiting.contains(queue)) {
      overtakers.put(queue.sourceKey, entry);
    }
  }

  /** Forgets an empty queue, and gives the message that must now be sent again, if there is one. */
  Optional<OutboxEntry> remove(AlarmQueue queue) {
    Set<AlarmQueue> waiting = ended.get(queue.sourceKey);
    if (waiting == null || !waiting.remove(queue) || !waiting.isEmpty()) {
      return Optional.empty();
    }
    ended.remove(queue.sourceKey);
    return Optional.ofNullable(overtakers.remove(queue.sourceKey));
  }
}
