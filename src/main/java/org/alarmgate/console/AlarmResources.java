package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.alarm.Words;
import org.alarmgate.gateway.delivery.ItemJson;
import org.alarmgate.gateway.delivery.OutboxOptions;
import org.alarmgate.gateway.lifecycle.ActiveAlarms;
import org.alarmgate.input.Value;
import org.alarmgate.ledger.DeliveryRecord;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.ledger.Reviews;
import org.alarmgate.ledger.query.AlarmDetails;
import org.alarmgate.ledger.query.Search;

/** The board, the search, and one alarm. Thread-safe. */
final class AlarmResources {
  private final Function<String, OutboxOptions> formats;
  private final List<String> warnings;

  /** Kept, since a FHIR writer takes seconds to make. */
  private final Map<OutboxOptions, Function<OutboundMessage, byte[]>> writers =
      new ConcurrentHashMap<>();

  /** {@code warnings} are about the settings, and stand on the board. */
  AlarmResources(Function<String, OutboxOptions> formats, List<String> warnings) {
    this.warnings = warnings;
    this.formats = formats;
  }

  /** It may hang on a wall, so it names no patient. */
  JsonNode board(ApiCall call) {
    if (call.audit().isNew(call.who(), "view-board")) {
      call.audit().tryRecord(call.who(), "view-board", "", "");
    }
    ActiveAlarms all = call.operations().active();
    ObjectNode json = Json.object().put("total", all.total());
    json.set("warnings", Json.texts(warnings));
    json.set(
        "troubles",
        Json.texts(
            Stream.concat(
                    call.gateway().problem(false).stream(),
                    call.operations().overview().technicalAlarms().stream())
                .toList()));
    return json.set(
        "alarms",
        Json.array(
            all.shown(),
            active -> {
              ObjectNode alarm =
                  ItemJson.alarm(active.alarm())
                      .put("alarmId", active.id().toString())
                      .put("unit", active.alarm().origin().bed().unit())
                      .put("ageMs", active.age().toMillis())
                      .put("silenceMs", active.silence().toMillis())
                      .put("rule", active.rule());
              alarm.remove("patient");
              ItemJson.assessment(alarm, active.assessment());
              active
                  .holdLeft()
                  .ifPresent(left -> alarm.put("holdLeftMs", Math.max(0, left.toMillis())));
              return alarm;
            }));
  }

  static JsonNode release(ApiCall call) {
    if (!call.operations().release(call.alarmId())) {
      throw new HttpError(409, "this alarm is not being held");
    }
    call.audit().tryRecord(call.who(), "release", call.alarmId().toString(), "");
    return Json.object().put("released", true);
  }

  static JsonNode search(ApiCall call) {
    Request request = call.request();
    Span span =
        Span.of(
            new Value("from", request.parameter("from")),
            new Value("to", request.parameter("to")),
            call.options().clock().getZone());
    List<Search.Hit> hits =
        new Search(call.reader())
            .find(
                new Search.Filter(
                    span.from(),
                    span.to(),
                    request.parameter("unit"),
                    request.parameter("bed"),
                    word(call, "kind", Kind.class),
                    word(call, "verdict", Verdict.class),
                    word(call, "action", Action.class),
                    request.parameter("before")),
                call.limit());
    call.audit("search", "", hits.size() + " shown for '" + request.query() + "'");
    return Json.array(hits, AlarmResources::hit);
  }

  static JsonNode one(ApiCall call) {
    AlarmDetails.Details details = call.details();
    call.audit("view-alarm", call.alarmId(), "");
    AlarmMessage first = details.first().message();
    ObjectNode json =
        details.first().outcome().map(ItemJson::outcome).orElseGet(() -> undecided(call, first));
    json.put("receivedAt", first.receivedAt().toString())
        .put("rule", PolicyText.matched(details, call.options().clock().getZone()));
    details.shadow().ifPresent(shadow -> ItemJson.assessment(json.putObject("shadow"), shadow));
    Optional<Reviews.Review> review = call.reader().reviews().of(call.alarmId());
    review.ifPresent(
        found ->
            json.putObject("review")
                .put("mark", found.mark().toString())
                .put("by", found.reviewer())
                .put("at", found.at().toString()));
    json.set("timeline", Timeline.of(details, call.reader().archive().holdEvents(call.alarmId())));
    return json.set(
        "strips",
        StripJson.marked(call.reader().archive().strip(call.alarmId()), first.time().toInstant()));
  }

  /**
   * The bytes that were sent. For a message that no receiver took, or that a ledger before format 4
   * held, what the outbox would give its route.
   */
  JsonNode sent(ApiCall call) {
    DeliveryRecord delivery =
        call.details().deliveries().stream()
            .filter(
                each ->
                    Long.toString(each.entry().id()).equals(call.argument(1))
                        && Timeline.hasMessage(each))
            .findFirst()
            .orElseThrow(() -> new HttpError(404, "no such message"));
    call.audit("view-message", call.alarmId(), "to " + delivery.entry().destination());
    Optional<byte[]> sent = new AlarmDetails(call.reader()).sent(delivery.entry().id());
    if (sent.isPresent()) {
      return Json.object().put("message", Timeline.text(sent.get())).put("asSent", true);
    }
    OutboundMessage outbound = call.reader().outboxes().message(delivery.entry());
    byte[] bytes =
        outbound
            .payload()
            .orElseGet(
                () ->
                    writers
                        .computeIfAbsent(
                            formats.apply(delivery.entry().destination()), OutboxOptions::writer)
                        .apply(outbound));
    return Json.object().put("message", Timeline.text(bytes)).put("asSent", false);
  }

  /** An alarm that is being judged or held has a verdict only in memory. */
  private static ObjectNode undecided(ApiCall call, AlarmMessage first) {
    ObjectNode json = ItemJson.alarm(first.alarm()).put("alarmId", first.alarmId().toString());
    call.operations().active().shown().stream()
        .filter(active -> active.id().equals(first.alarmId()))
        .findFirst()
        .ifPresent(active -> ItemJson.assessment(json, active.assessment()));
    return json;
  }

  private static JsonNode hit(Search.Hit hit) {
    ObjectNode json =
        ItemJson.outcome(hit.entry().outcome())
            .put("receivedAt", hit.receivedAt().toString())
            .put("firstVerdict", hit.first().verdict().toString());
    hit.entry().shadow().ifPresent(shadow -> ItemJson.assessment(json.putObject("shadow"), shadow));
    return json.set(
        "pages",
        Json.array(
            hit.entry().pages(),
            news ->
                Json.object()
                    .put("page", news.pageId())
                    .put("recipient", news.recipient())
                    .put("status", Words.of(news.status()))
                    .put("at", news.at().toString())));
  }

  private static <E extends Enum<E>> String word(ApiCall call, String name, Class<E> type) {
    return call.given(name).map(value -> Words.of(value.word(type))).orElse("");
  }
}
