package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.gateway.Overview;
import org.alarmgate.gateway.delivery.DestinationStatus;
import org.alarmgate.ledger.DeliveryRecord;
import org.alarmgate.ledger.query.Backlog;
import org.alarmgate.ledger.query.Search;

/** The state of the feeds and destinations. */
final class InterfaceResources {
  private static final Duration UNSCORED_WINDOW = Duration.ofHours(24);

  private InterfaceResources() {}

  /** A feed that has raised its alarm is known only by that alarm (S9). */
  static JsonNode feeds(ApiCall call) {
    Overview overview = call.operations().overview();
    ArrayNode silent =
        Json.array(
            overview.silentFeeds(), name -> Json.object().put("name", name).put("state", "silent"));
    return silent.addAll(
        Json.array(
            overview.feeds(),
            feed ->
                Json.object()
                    .put("name", feed.name())
                    .put("state", "up")
                    .put("silenceMs", feed.silence().toMillis())));
  }

  static JsonNode beds(ApiCall call) {
    return Json.array(
        call.operations().overview().beds(),
        bed -> {
          ObjectNode json =
              Json.object()
                  .put("bed", bed.bed().toString())
                  .put("unit", bed.bed().unit())
                  .put("alarms", bed.alarms())
                  .put("scored", bed.scored());
          bed.signalLag().ifPresent(lag -> json.put("signalLagMs", Math.round(1e3 * lag)));
          bed.pulseLag().ifPresent(lag -> json.put("pulseLagMs", Math.round(1e3 * lag)));
          return json;
        });
  }

  static JsonNode destinations(ApiCall call) {
    return Json.array(
        call.operations().overview().destinations(),
        destination -> {
          String name = destination.destination().name();
          Backlog backlog = new Backlog(call.reader());
          // A destination that answers can still be turning messages down.
          Optional<DeliveryRecord> failure = backlog.lastFailure(name);
          boolean refusing =
              failure.filter(last -> !backlog.hasTakenSince(last.entry())).isPresent();
          ObjectNode json =
              Json.object()
                  .put("name", name)
                  .put("role", destination.destination().role().toString())
                  .put("state", state(destination, refusing))
                  .put("waiting", destination.waiting());
          Optional<DeliveryRecord> current =
              failure.filter(last -> refusing || last.state() == DeliveryRecord.State.READY);
          destination
              .problem()
              .or(() -> current.map(DeliveryRecord::error))
              .ifPresent(why -> json.put("problem", why));
          current
              .filter(last -> !last.answer().isEmpty())
              .ifPresent(
                  last -> {
                    // An answer may quote the patient.
                    call.audit()
                        .recordUnseen(
                            call.who(), "view-answer", name, List.of(last.entry().alarmId()));
                    json.put("answer", last.answer());
                  });
          destination.oldest().ifPresent(at -> json.put("oldest", at.toString()));
          List<Map.Entry<String, Long>> unlinked = call.reader().unlinked().counts(name);
          if (!unlinked.isEmpty()) {
            json.set(
                "unlinked",
                Json.array(
                    unlinked,
                    cause ->
                        Json.object()
                            .put("cause", cause.getKey())
                            .put("alarms", cause.getValue())));
          }
          return json;
        });
  }

  static JsonNode unlinked(ApiCall call) {
    return Json.array(
        new Backlog(call.reader()).unlinked(),
        each ->
            Json.object()
                .put("destination", each.destination())
                .put("unit", each.unit())
                .put("cause", each.cause())
                .put("alarms", each.alarms())
                .put("last", each.last().toString())
                .put("alarmId", each.example().toString()));
  }

  static JsonNode nodes(ApiCall call) {
    return Json.array(
        call.operations().overview().nodes(),
        node -> {
          ObjectNode json =
              Json.object()
                  .put("name", node.name())
                  .put("state", node.problem().isPresent() ? "down" : "up")
                  .put("shards", node.shards())
                  .put("beds", node.beds());
          node.problem().ifPresent(why -> json.put("problem", why));
          return json;
        });
  }

  static JsonNode unmapped(ApiCall call) {
    return Json.array(
        call.operations().overview().unmapped(),
        seen ->
            Json.object()
                .put("what", seen.term().what())
                .put("code", seen.term().code())
                .put("sender", seen.term().sender())
                .put("dialect", seen.term().dialect())
                .put("count", seen.count())
                .put("last", seen.last().toString()));
  }

  static JsonNode unscored(ApiCall call) {
    return Json.array(
        new Search(call.reader())
            .unscored(call.options().clock().instant().minus(UNSCORED_WINDOW), call.limit()),
        bed ->
            Json.object()
                .put("bed", bed.bed())
                .put("alarms", bed.alarms())
                .put("unscored", bed.unscored())
                .put("alarmId", bed.last().toString())
                .put("last", bed.lastAt().toString())
                .put("reason", bed.reason()));
  }

  private static String state(DestinationStatus destination, boolean refusing) {
    if (destination.removed() || destination.paused()) {
      return destination.removed() ? "removed" : "paused";
    }
    if (destination.problem().isPresent() || refusing) {
      return destination.problem().isPresent() ? "down" : "refusing";
    }
    return destination.tried() ? "up" : "untried";
  }
}
