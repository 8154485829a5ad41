package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.HoldEvent;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.alarm.Words;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Message;
import org.alarmgate.ledger.AuditTrail;
import org.alarmgate.ledger.DeliveryRecord;
import org.alarmgate.ledger.query.AlarmDetails;
import org.alarmgate.paging.PageStatus;

/** What happened to one alarm, from its arrival to each delivery and reply. */
final class Timeline {
  /** A message may carry minutes of waveform. */
  private static final int MAX_SHOWN_BYTES = 200_000;

  private record Event(Instant at, ObjectNode json) {}

  private final Instant arrival;
  private final List<Event> events = new ArrayList<>();

  private Timeline(Instant arrival) {
    this.arrival = arrival;
  }

  static JsonNode of(
      AlarmDetails.Details details,
      List<HoldEvent> holdEvents,
      Optional<AuditTrail.Entry> release) {
    Timeline line = new Timeline(details.first().message().receivedAt());
    for (AlarmDetails.Received received : details.received()) {
      AlarmMessage report = received.message();
      line.add(
              report.receivedAt(),
              "received",
              "message "
                  + report.sequence()
                  + ": "
                  + (report.readable() ? report.alarm().phase() : "unreadable")
                  + (received.repeats() > 1
                      ? ", the last of " + received.repeats() + " alike"
                      : ""))
          .put("message", text(report.message()));
    }
    for (HoldEvent event : holdEvents) {
      if (event.cause().equals(HoldEvent.BY_HAND)) {
        line.add(
            line.arrival.plus(event.after()),
            "released",
            release.map(entry -> "by " + entry.who()).orElse("by hand"));
      } else {
        line.holdEvent(event);
      }
    }
    details
        .first()
        .outcome()
        .ifPresent(
            outcome ->
                line.add(outcome.decidedAt(), outcome.action().toString(), decision(outcome)));
    details.deliveries().forEach(line::delivery);
    details
        .calls()
        .forEach(
            call -> line.add(call.madeAt(), "paged", call.recipient()).put("message", call.text()));
    details.statusChanges().stream()
        .filter(news -> news.status() != PageStatus.PENDING)
        .forEach(
            news ->
                line.add(news.at(), "reply", news.recipient() + ": " + Words.of(news.status())));
    return Json.array(
        line.events.stream().sorted(Comparator.comparing(Event::at)).toList(), Event::json);
  }

  static boolean hasMessage(DeliveryRecord delivery) {
    return !EnumSet.of(
            DeliveryRecord.State.WAITING,
            DeliveryRecord.State.SKIPPED,
            DeliveryRecord.State.REPLACED)
        .contains(delivery.state());
  }

  /** A message's bytes for the eye, a segment to a line. */
  static String text(byte[] message) {
    String text =
        decode(Arrays.copyOf(message, Math.min(message.length, MAX_SHOWN_BYTES)))
            .replace("\r\n", "\n")
            .replace('\r', '\n');
    return message.length > MAX_SHOWN_BYTES
        ? text + "\n[cut: " + message.length + " bytes in all]"
        : text;
  }

  private static String decode(byte[] message) {
    try {
      return new String(message, Message.parse(message).charset());
    } catch (MalformedException notHl7) {
      return TextFiles.decode(message);
    }
  }

  private void holdEvent(HoldEvent event) {
    add(
        arrival.plus(event.after()),
        event.type().toString(),
        switch (event.type()) {
          case SCORED, VERDICT_CHANGED -> event.assessment().summary();
          case HOLD_FORBIDDEN -> "may not be held: " + event.cause();
          case ENDED -> "ended while the bed's data flowed";
        });
  }

  private static String decision(Outcome outcome) {
    String held = Table.plain(outcome.held().toMillis() / 1e3) + " s";
    return switch (outcome.action()) {
      case FORWARDED -> "not held";
      case DELAYED -> "sent on after a hold of " + held;
      case SUPPRESSED -> "ended after " + held + " of its hold, and paged nobody";
    };
  }

  private void delivery(DeliveryRecord delivery) {
    if (!hasMessage(delivery)) {
      return;
    }
    StringBuilder detail =
        new StringBuilder(
            "message " + delivery.entry().sequence() + " to " + delivery.entry().destination());
    if (!delivery.error().isEmpty()) {
      detail
          .append("; tries: ")
          .append(delivery.attempts())
          .append(", last error: ")
          .append(delivery.error());
    }
    if (!delivery.answer().isEmpty()) {
      detail.append("; its answer: ").append(delivery.answer());
    }
    Instant last = events.stream().map(Event::at).max(Comparator.naturalOrder()).orElse(arrival);
    add(
            delivery.triedAt().orElse(last),
            delivery.state() == DeliveryRecord.State.READY ? "queued" : delivery.state().toString(),
            detail.toString())
        .put("sent", delivery.entry().id());
  }

  private ObjectNode add(Instant at, String event, String detail) {
    ObjectNode json =
        Json.object()
            .put("at", at.toString())
            .put("afterMs", Duration.between(arrival, at).toMillis())
            .put("event", event)
            .put("detail", detail);
    events.add(new Event(at, json));
    return json;
  }
}
