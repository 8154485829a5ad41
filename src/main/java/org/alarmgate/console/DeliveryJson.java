package org.alarmgate.console;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Words;
import org.alarmgate.ledger.DeliveryRecord;
import org.alarmgate.ledger.query.Progress;

/** Says whether the nurse was told of an alarm. */
final class DeliveryJson {
  /** What has become of a message to a pager, the worst first. */
  private enum Outcome {
    REFUSED,
    FAILING,
    DISCARDED,
    EXPIRED,
    QUEUED,
    LATE,
    WAITING,
    DELIVERED,
    FILTERED,
    SKIPPED
  }

  private DeliveryJson() {}

  /** A receiver's own words may name the patient, so they are given only {@code withAnswers}. */
  static void add(ObjectNode alarm, Progress progress, boolean withAnswers) {
    List<Progress.Attempt> pagers =
        progress.pagers().stream().sorted(Comparator.comparing(DeliveryJson::outcome)).toList();
    alarm.put("delivery", pagers.isEmpty() ? "no-pager" : Words.of(outcome(pagers.get(0))));
    progress.page().ifPresent(status -> alarm.put("page", Words.of(status)));
    alarm.set(
        "deliveries",
        Json.array(
            pagers,
            attempt -> {
              DeliveryRecord delivery = attempt.delivery();
              ObjectNode json =
                  Json.object()
                      .put("destination", delivery.entry().destination())
                      .put("sequence", delivery.entry().sequence())
                      .put("outcome", Words.of(outcome(attempt)));
              if (delivery.state() == DeliveryRecord.State.DELIVERED) {
                return json.put("waitedMs", attempt.waited().toMillis());
              }
              json.put("error", delivery.error());
              return withAnswers ? json.put("answer", delivery.answer()) : json;
            }));
  }

  private static Outcome outcome(Progress.Attempt attempt) {
    DeliveryRecord delivery = attempt.delivery();
    return switch (delivery.state()) {
      case WAITING -> Outcome.WAITING;
      case READY, WITHDRAWN ->
          !delivery.answer().isEmpty()
              ? Outcome.REFUSED
              : delivery.error().isEmpty() ? Outcome.QUEUED : Outcome.FAILING;
      case DELIVERED ->
          attempt.waited().compareTo(Lateness.THRESHOLD) < 0 ? Outcome.DELIVERED : Outcome.LATE;
      case PARKED -> Outcome.REFUSED;
      case SKIPPED, REPLACED -> Outcome.SKIPPED;
      case FILTERED -> Outcome.FILTERED;
      case EXPIRED -> Outcome.EXPIRED;
      case DISCARDED -> Outcome.DISCARDED;
    };
  }
}
