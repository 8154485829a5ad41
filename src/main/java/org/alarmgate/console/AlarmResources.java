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
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.alarm.Words;
import org.alarmgate.config.Value;
import org.alarmgate.gateway.Format;
import org.alarmgate.gateway.ItemJson;
import org.alarmgate.gateway.Operations;
import org.alarmgate.ledger.Dossiers;
import org.alarmgate.ledger.Parcel;
import org.alarmgate.ledger.Report;
import org.alarmgate.ledger.Reviews;
import org.alarmgate.ledger.Search;

/** The board, the search, and one alarm. Thread-safe. */
final class AlarmResources {
  private final Function<String, Format> formats;

  /** Kept, since a FHIR writer takes seconds to make. */
  private final Map<Format, Function<Parcel, byte[]>> writers = new ConcurrentHashMap<>();

  AlarmResources(Function<String, Format> formats) {
    this.formats = formats;
  }

  /** It may hang on a wall, so it names no patient. */
  static JsonNode board(Call call) {
    if (call.audit().isNew(call.who(), "view-board")) {
      call.audit().tryRecord(call.who(), "view-board", "", "");
    }
    ObjectNode json = Json.object();
    json.set(
        "troubles",
        Json.texts(
            Stream.concat(
                    call.gateway().problem().stream(),
                    call.operations().overview().troubles().stream())
                .toList()));
    return json.set(
        "alarms",
        Json.array(
            call.operations().active(),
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

  static JsonNode release(Call call) {
    if (!call.operations().release(call.alarmId())) {
      throw new Refusal(409, "this alarm is not being held");
    }
    call.audit().tryRecord(call.who(), "release", call.alarmId().toString(), "");
    return Json.object().put("released", true);
  }

  static JsonNode search(Call call) {
    Request request = call.request();
    Span span =
        Span.of(
            new Value("from", request.parameter("from")),
            new Value("to", request.parameter("to")),
            call.options().clock().getZone());
    List<Search.Hit> hits =
        call.reader()
            .search()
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

  static JsonNode one(Call call) {
    Dossiers.Dossier dossier = call.dossier();
    call.audit("view-alarm", call.alarmId(), "");
    Report first = dossier.first().report();
    ObjectNode json =
        dossier.first().outcome().map(ItemJson::outcome).orElseGet(() -> undecided(call, first));
    json.put("receivedAt", first.receivedAt().toString()).put("rule", Rules.matched(dossier));
    dossier.shadow().ifPresent(shadow -> ItemJson.assessment(json.putObject("shadow"), shadow));
    Optional<Reviews.Review> review = call.reader().reviews().of(call.alarmId());
    review.ifPresent(
        found ->
            json.putObject("review")
                .put("mark", found.mark().toString())
                .put("by", found.reviewer())
                .put("at", found.at().toString()));
    json.set("timeline", Timeline.of(dossier, call.reader().archive().sightings(call.alarmId())));
    return json.set(
        "strips",
        StripJson.marked(call.reader().archive().strip(call.alarmId()), first.time().toInstant()));
  }

  /** Delivered bytes are not kept, but the same parcel always gives the same bytes (S1). */
  JsonNode sent(Call call) {
    Dossiers.Delivery delivery =
        call.dossier().deliveries().stream()
            .filter(
                each ->
                    Long.toString(each.ticket().id()).equals(call.argument(1))
                        && Timeline.hasMessage(each))
            .findFirst()
            .orElseThrow(() -> new Refusal(404, "no such message"));
    call.audit("view-message", call.alarmId(), "to " + delivery.ticket().destination());
    Parcel parcel = call.reader().outboxes().parcel(delivery.ticket());
    byte[] bytes =
        parcel
            .payload()
            .orElseGet(
                () ->
                    writers
                        .computeIfAbsent(
                            formats.apply(delivery.ticket().destination()), Operations::writer)
                        .apply(parcel));
    return Json.object().put("message", Timeline.text(bytes));
  }

  /** An alarm that is being judged or held has a verdict only in memory. */
  private static ObjectNode undecided(Call call, Report first) {
    ObjectNode json = ItemJson.alarm(first.alarm()).put("alarmId", first.alarmId().toString());
    call.operations().active().stream()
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

  private static <E extends Enum<E>> String word(Call call, String name, Class<E> type) {
    return call.given(name).map(value -> Words.of(value.word(type))).orElse("");
  }
}
