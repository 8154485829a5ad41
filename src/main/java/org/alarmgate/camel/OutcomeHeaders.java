package org.alarmgate.camel;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.gateway.delivery.OutboxFormat;
import org.alarmgate.gateway.delivery.Sender;
import org.apache.camel.Exchange;

/** Writes an outcome as {@link AlarmgateHeaders}. */
final class OutcomeHeaders {
  static final String PREFIX = "CamelAlarmgate";

  private OutcomeHeaders() {}

  static Map<String, Object> of(Outcome outcome, Duration advisedHold) {
    Alarm alarm = outcome.alarm();
    Assessment assessment = outcome.assessment();
    Patient patient = alarm.origin().patient();
    Map<String, Object> headers = new LinkedHashMap<>();
    headers.put(AlarmgateHeaders.ALARM_ID, outcome.alarmId().toString());
    headers.put(AlarmgateHeaders.SEQUENCE, outcome.sequence());
    headers.put(AlarmgateHeaders.KIND, alarm.kind().toString());
    headers.put(AlarmgateHeaders.TEXT, alarm.text());
    headers.put(AlarmgateHeaders.PHASE, alarm.phase().toString());
    headers.put(AlarmgateHeaders.PRIORITY, alarm.priority().toString());
    headers.put(AlarmgateHeaders.UNIT, alarm.origin().bed().unit());
    headers.put(AlarmgateHeaders.BED, alarm.origin().bed().toString());
    if (patient.isKnown()) {
      headers.put(AlarmgateHeaders.PATIENT, patient.id());
    }
    if (patient.isKnown() && !patient.authority().isEmpty()) {
      headers.put(AlarmgateHeaders.PATIENT_AUTHORITY, patient.authority());
    }
    headers.put(AlarmgateHeaders.VERDICT, assessment.verdict().toString());
    assessment.probability().ifPresent(value -> headers.put(AlarmgateHeaders.PROBABILITY, value));
    headers.put(AlarmgateHeaders.REASON, assessment.reason());
    headers.put(AlarmgateHeaders.MODEL, assessment.model());
    headers.put(AlarmgateHeaders.HOLD_MS, advisedHold.toMillis());
    headers.put(AlarmgateHeaders.ACTION, outcome.action().toString());
    headers.put(AlarmgateHeaders.HELD_MS, outcome.held().toMillis());
    return headers;
  }

  /** Makes it the message with which an outbox's route begins. */
  static void fill(org.apache.camel.Message message, Sender.Attempt attempt, OutboxFormat format) {
    message.setBody(attempt.message());
    message.setHeader(Exchange.CONTENT_TYPE, format.contentType());
    set(message, of(attempt.outcome(), Duration.ZERO));
  }

  /** For an alarm of which nothing else is known (S2). */
  static Map<String, Object> unscored(String reason) {
    return Map.of(
        AlarmgateHeaders.VERDICT,
        Verdict.UNSCORED.toString(),
        AlarmgateHeaders.REASON,
        reason,
        AlarmgateHeaders.HOLD_MS,
        0L,
        AlarmgateHeaders.ACTION,
        Action.FORWARDED.toString());
  }

  /** Puts these in the place of any that the message has. */
  static void set(org.apache.camel.Message message, Map<String, Object> headers) {
    if (message.getHeader(AlarmgateHeaders.VERDICT) != null) {
      message.removeHeaders(PREFIX + "*");
    }
    headers.forEach(message::setHeader);
  }
}
