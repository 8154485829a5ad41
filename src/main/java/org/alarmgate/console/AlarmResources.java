package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.HoldEvent;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.alarm.Words;
import org.alarmgate.gateway.delivery.ItemJson;
import org.alarmgate.gateway.delivery.OutboxOptions;
import org.alarmgate.input.Value;
import org.alarmgate.ledger.DeliveryRecord;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.ledger.query.AlarmDetails;
import org.alarmgate.ledger.query.Search;

/** The search, and one alarm. Thread-safe. */
final class AlarmResources {
  private final Function<String, OutboxOptions> formats;

  /** Kept, since a FHIR writer takes seconds to make. */
  private final Map<OutboxOptions, Function<OutboundMessage, byte[]>> writers =
      new ConcurrentHashMap<>();

  AlarmResources(Function<String, OutboxOptions> formats) {
    this.formats = formats;
  }

  static JsonNode release(ApiCall call) {
    if (!call.operations().release(call.alarmId())) {
      throw new HttpError(409, "this alarm is not being held");
    }
    call.audit().tryRecord(call.who(), "release", call.alarmId().toString(), "");
    return Json.object().put("released", true);
  }

  static JsonNode search(ApiCall call) {
    Span span = call.span();
    List<Search.Hit> hits =
        new Search(call.reader())
            .find(
                new Search.Filter(
                    span.from(),
                    span.to(),
                    call.parameter("unit"),
                    call.parameter("bed"),
                    word(call, "kind", Kind.class),
                    word(call, "verdict", Verdict.class),
                    word(call, "action", Action.class),
                    call.parameter("patient"),
                    call.parameter("controlId"),
                    call.parameter("before")),
                call.limit());
    call.audit(
        "search",
        "",
        hits.size() + " shown for '" + call.conditions() + "'",
        hits.stream().map(hit -> hit.entry().outcome().alarmId()).toList());
    return Json.array(hits, AlarmResources::hit);
  }

  static JsonNode one(ApiCall call) {
    AlarmDetails.Details details = call.details();
    UUID id = call.alarmId();
    boolean isNew = call.audit().isNew(call.who(), "view-alarm" + id);
    if (isNew || !call.request().isRefresh()) {
      call.audit("view-alarm", id, "");
    }
    Ledger reader = call.reader();
    AlarmMessage first = details.first().message();
    List<HoldEvent> holdEvents = reader.archive().holdEvents(id);
    ObjectNode json =
        details.first().outcome().map(ItemJson::outcome).orElseGet(() -> undecided(call, first));
    json.put("receivedAt", first.receivedAt().toString())
        .put("priority", details.progress().priority().toString())
        .put("rule", PolicyText.matched(details, holdEvents, call.options().clock().getZone()));
    details.firstVerdict().ifPresent(verdict -> addFirst(json, verdict));
    details.received().stream()
        .flatMap(each -> each.outcome().stream())
        .reduce((earlier, later) -> later)
        .ifPresent(last -> ItemJson.assessment(json.putObject("latest"), last.assessment()));
    DeliveryJson.add(json, details.progress(), true);
    details.shadow().ifPresent(shadow -> ItemJson.assessment(json.putObject("shadow"), shadow));
    reader.reviews().of(id).ifPresent(review -> json.set("review", ReviewResources.json(review)));
    json.set(
        "timeline",
        Timeline.of(details, holdEvents, reader.audit().last(id.toString(), "release")));
    return call.given("strips").map(Value::flag).orElse(true)
        ? json.set("strips", StripJson.marked(reader.archive().strip(id), first.time().toInstant()))
        : json;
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
        .ifPresent(
            active -> {
              ItemJson.assessment(json, active.assessment());
              active
                  .holdLeft()
                  .ifPresent(left -> json.put("holdLeftMs", Math.max(0, left.toMillis())));
            });
    return json;
  }

  private static void addFirst(ObjectNode json, Assessment first) {
    ItemJson.assessment(
        json.put("firstVerdict", first.verdict().toString()).putObject("first"), first);
  }

  private static JsonNode hit(Search.Hit hit) {
    ObjectNode json =
        ItemJson.outcome(hit.entry().outcome())
            .put("receivedAt", hit.receivedAt().toString())
            .put("priority", hit.progress().priority().toString());
    addFirst(json, hit.first());
    DeliveryJson.add(json, hit.progress(), false);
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
