package org.alarmgate.gateway.delivery;

import java.time.Clock;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.OwnAlarms;
import org.alarmgate.alarm.Priority;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.ledger.QueueAdministration;

/** Turns the old, ended alarms that a destination is still owed into one summary for each bed. */
final class Expiry {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);

  private Expiry() {}

  /** The summaries are stored before the alarms are marked, so a crash loses neither (S1). */
  static void run(DestinationState state, DeliveryScope scope, Duration after, Clock clock) {
    QueueAdministration queues = scope.queue().ledger().queues();
    Map<Bed, List<AlarmMessage>> byBed =
        scope
            .queue()
            .call(() -> queues.expirable(state.name(), clock.instant().minus(after)))
            .stream()
            .filter(first -> !OwnAlarms.isOwn(first.alarm()))
            .collect(
                Collectors.groupingBy(
                    first -> first.alarm().origin().bed(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<UUID> ids =
        byBed.values().stream().flatMap(List::stream).map(AlarmMessage::alarmId).toList();
    if (ids.isEmpty()) {
      return;
    }
    state.outbox().remove(ids, entry -> true);
    scope.raise(
        byBed.entrySet().stream()
            .map(bed -> summary(state.name(), bed.getKey(), bed.getValue(), clock))
            .toList(),
        () -> scope.queue().write(() -> queues.expire(state.name(), ids, clock.instant())));
  }

  private static Alarm summary(
      String destination, Bed bed, List<AlarmMessage> alarms, Clock clock) {
    String kinds =
        alarms.stream()
            .collect(
                Collectors.groupingBy(
                    first -> first.alarm().kind(), TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .map(kind -> kind.getValue() + " " + kind.getKey())
            .collect(Collectors.joining(", "));
    String text =
        "Alarmgate: "
            + alarms.size()
            + (alarms.size() == 1 ? " alarm" : " alarms")
            + " ended unsent since "
            + TIME.format(alarms.get(0).receivedAt().atZone(clock.getZone()))
            + ": "
            + kinds;
    return OwnAlarms.summary(
        MessageIds.random(), destination, bed, Priority.MEDIUM, text, OffsetDateTime.now(clock));
  }
}
