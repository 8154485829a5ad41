package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.alarmgate.alarm.Words;
import org.alarmgate.gateway.delivery.DestinationStatus;
import org.alarmgate.gateway.delivery.QueueCommand;
import org.alarmgate.ledger.DeliveryRecord;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.query.Backlog;

/** What waits for each destination, and what an engineer can do about it. All of it is audited. */
final class QueueResources {
  private QueueResources() {}

  static JsonNode byUnit(ApiCall call) {
    return Json.array(
        new Backlog(call.reader()).queues(),
        queue ->
            Json.object()
                .put("destination", queue.destination())
                .put("unit", queue.unit())
                .put("waiting", queue.waiting())
                .put("parked", queue.parked())
                .put("oldest", queue.oldest().toString()));
  }

  static JsonNode list(ApiCall call) {
    DestinationStatus destination = destination(call);
    long after =
        call.given("after")
            .map(value -> Long.parseLong(value.matching("\\d{1,18}", "a message's number")))
            .orElse(0L);
    List<DeliveryRecord> all =
        call.reader().queues().queue(call.argument(0), call.parameter("unit"), after, call.limit());
    if (call.request().isRefresh()) {
      call.audit().recordUnseen(call.who(), "view-queue", call.argument(0), alarms(all));
    } else {
      call.audit("view-queue", call.argument(0), "", alarms(all));
    }
    Set<UUID> ahead = new HashSet<>();
    return Json.array(
        all,
        each ->
            json(each)
                .put("state", each.state().toString())
                .put("receivedAt", each.entry().receivedAt().toString())
                .put("tries", each.attempts())
                .put(
                    "reason",
                    reason(
                        each,
                        destination,
                        each.state() == DeliveryRecord.State.READY
                            && !ahead.add(each.entry().alarmId()))));
  }

  static JsonNode parked(ApiCall call) {
    List<DeliveryRecord> all = call.reader().queues().parked(call.limit());
    // A destination's answer may quote the patient.
    call.audit().recordUnseen(call.who(), "view-parked", "", alarms(all));
    return Json.array(all, QueueResources::json);
  }

  static JsonNode retryParked(ApiCall call) {
    int count = call.reader().queues().parkedCount();
    call.audit("retry-parked", "", "");
    call.operations().run(new QueueCommand(QueueCommand.Type.RETRY_PARKED, "", 0));
    return Json.object().put("retried", count);
  }

  static JsonNode setPaused(ApiCall call, boolean paused) {
    String name = destination(call).destination().name();
    call.audit(paused ? "pause" : "resume", name, "");
    call.operations().setPaused(name, paused);
    return Json.object().put("paused", paused);
  }

  static JsonNode purge(ApiCall call) {
    int count = call.reader().queues().purgeable(call.argument(0));
    // A removed destination that has only parked messages is listed nowhere else.
    String name = count > 0 ? call.argument(0) : destination(call).destination().name();
    call.audit("purge", name, count + " messages");
    call.operations().run(new QueueCommand(QueueCommand.Type.PURGE, name, 0));
    return Json.object().put("discarded", count);
  }

  static JsonNode resend(ApiCall call) {
    DeliveryRecord message =
        message(
            call,
            EnumSet.of(
                DeliveryRecord.State.PARKED,
                DeliveryRecord.State.DELIVERED,
                DeliveryRecord.State.FILTERED,
                DeliveryRecord.State.EXPIRED,
                DeliveryRecord.State.DISCARDED));
    if (call.reader().queues().isOvertaken(message.entry().id())) {
      throw new HttpError(
          409,
          "a later message of its alarm has gone, and this one would undo it; resend that one");
    }
    return run(call, QueueCommand.Type.RESEND, message).put("resent", true);
  }

  static JsonNode discard(ApiCall call) {
    return run(
            call,
            QueueCommand.Type.DISCARD,
            message(call, EnumSet.of(DeliveryRecord.State.READY, DeliveryRecord.State.PARKED)))
        .put("discarded", 1);
  }

  private static List<UUID> alarms(List<DeliveryRecord> messages) {
    return messages.stream().map(each -> each.entry().alarmId()).toList();
  }

  private static ObjectNode run(ApiCall call, QueueCommand.Type type, DeliveryRecord message) {
    OutboxEntry entry = message.entry();
    call.audit(
        Words.of(type), entry.alarmId(), "message " + entry.id() + " to " + entry.destination());
    call.operations().run(new QueueCommand(type, "", entry.id()));
    return Json.object();
  }

  private static DeliveryRecord message(ApiCall call, Set<DeliveryRecord.State> allowed) {
    DeliveryRecord message =
        Optional.of(call.argument(0))
            .filter(id -> id.matches("\\d{1,18}"))
            .flatMap(id -> call.reader().queues().find(Long.parseLong(id)))
            .orElseThrow(() -> new HttpError(404, "no such message"));
    if (!allowed.contains(message.state())) {
      throw new HttpError(
          409, "the message is " + message.state() + "; expected one of " + allowed);
    }
    return message;
  }

  private static DestinationStatus destination(ApiCall call) {
    List<DestinationStatus> all = call.operations().overview().destinations();
    return all.stream()
        .filter(each -> each.destination().name().equals(call.argument(0)))
        .findFirst()
        .orElseThrow(
            () ->
                new HttpError(
                    404,
                    "no such destination; expected one of "
                        + all.stream().map(each -> each.destination().name()).toList()));
  }

  private static String reason(
      DeliveryRecord message, DestinationStatus destination, boolean isBehindItsAlarm) {
    if (message.state() != DeliveryRecord.State.READY) {
      return message.state() == DeliveryRecord.State.PARKED
          ? "parked: " + message.error()
          : "its alarm is being judged or held";
    }
    if (destination.removed() || destination.paused()) {
      return destination.removed()
          ? "no route serves this destination"
          : "the destination is paused";
    }
    if (isBehindItsAlarm) {
      return "behind an earlier message of its alarm";
    }
    if (destination.problem().isPresent()) {
      return "the destination is down: " + destination.problem().get();
    }
    return message.error().isEmpty()
        ? "its turn has not come"
        : "its last try failed: " + message.error();
  }

  private static ObjectNode json(DeliveryRecord message) {
    OutboxEntry entry = message.entry();
    ObjectNode json =
        Json.object()
            .put("message", entry.id())
            .put("destination", entry.destination())
            .put("alarmId", entry.alarmId().toString())
            .put("sequence", entry.sequence());
    message.triedAt().ifPresent(at -> json.put("at", at.toString()));
    return json.put("error", message.error()).put("answer", message.answer());
  }
}
