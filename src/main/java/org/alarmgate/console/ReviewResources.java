package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.gateway.delivery.ItemJson;
import org.alarmgate.input.Value;
import org.alarmgate.ledger.Reviews;
import org.alarmgate.ledger.query.AlarmDetails;

/** The blind review of alarms, and what comes of it. */
final class ReviewResources {
  /** Of one zip, which is made in memory. */
  private static final int RECORDS_A_PART = 500;

  /** Of one request. */
  static final int MAX_REQUESTED = 1000;

  private ReviewResources() {}

  /** Nothing here tells the verdict, what was done with the alarm, or whose it is. */
  static JsonNode next(ApiCall call) {
    Reviews.Queue queue =
        call.given("queue")
            .map(value -> value.word(Reviews.Queue.class))
            .orElse(Reviews.Queue.UNMARKED);
    Set<Kind> kinds =
        call.given("kind")
            .map(value -> Set.of(value.word(Kind.class)))
            .orElseGet(
                () ->
                    Arrays.stream(Kind.values())
                        .filter(kind -> kind.isArrhythmia() || queue != Reviews.Queue.UNMARKED)
                        .collect(Collectors.toSet()));
    Optional<UUID> id = call.reader().reviews().next(queue, call.who(), kinds, UUID.randomUUID());
    if (id.isEmpty()) {
      return Json.object();
    }
    call.audit("view-for-review", id.get(), "");
    AlarmMessage first = call.reader().first(id.get());
    ObjectNode json =
        ItemJson.alarm(first.alarm())
            .retain("kind", "priority", "text", "source")
            .put("alarmId", id.get().toString());
    return json.set(
        "strips",
        StripJson.bare(call.reader().archive().strip(id.get()), first.time().toInstant()));
  }

  static JsonNode mark(ApiCall call) {
    Reviews.Mark mark =
        new Value("mark", call.request().json().path("mark").asText()).word(Reviews.Mark.class);
    AlarmDetails.Details details = call.details();
    Outcome outcome =
        details
            .first()
            .outcome()
            .orElseThrow(() -> new HttpError(409, "this alarm is still being held"));
    String earlier =
        call.reader().reviews().of(call.alarmId()).stream()
            .flatMap(review -> review.standing().stream())
            .filter(own -> own.reviewer().equals(call.who()))
            .map(own -> ", in place of " + own.mark())
            .collect(Collectors.joining());
    call.operations()
        .ledger()
        .reviews()
        .mark(
            call.alarmId(),
            mark,
            call.audit().entry(call.who(), "review", call.alarmId().toString(), mark + earlier));
    ObjectNode json =
        Json.object().put("alarmId", call.alarmId().toString()).put("mark", mark.toString());
    ItemJson.assessment(json, details.firstVerdict().orElseThrow());
    ItemJson.assessment(json.putObject("atRelease"), outcome.assessment());
    return json.put("action", outcome.action().toString())
        .put("heldMs", outcome.held().toMillis())
        .set("review", json(call.reader().reviews().of(call.alarmId()).orElseThrow()));
  }

  static JsonNode skip(ApiCall call) {
    call.operations()
        .ledger()
        .reviews()
        .skip(call.details().first().message().alarmId(), call.who());
    return Json.object().put("skipped", true);
  }

  static JsonNode request(ApiCall call) {
    JsonNode alarms = call.request().json().path("alarms");
    if (!alarms.isArray() || alarms.size() > MAX_REQUESTED) {
      throw new BadInputException("alarms: expected a list of up to " + MAX_REQUESTED + " ids");
    }
    List<UUID> ids =
        alarms
            .valueStream()
            .map(
                id ->
                    UUID.fromString(
                        new Value("alarms", id.asText())
                            .matching(
                                "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}",
                                "an alarm's id")))
            .toList();
    call.audit("request-review", "", ids.size() + " alarms");
    return Json.object().put("added", call.operations().ledger().reviews().request(ids));
  }

  static JsonNode summary(ApiCall call) {
    Reviews stored = call.reader().reviews();
    List<Reviews.Review> reviews = stored.all();
    int records = exportable(reviews).size();
    ObjectNode json = Json.object().put("records", records).put("parts", parts(records));
    ObjectNode queues = json.putObject("queues");
    // Not the unmarked ones, which would take a look at every alarm.
    Stream.of(Reviews.Queue.REQUESTED, Reviews.Queue.SECOND, Reviews.Queue.SKIPPED)
        .forEach(queue -> queues.put(queue.toString(), stored.count(queue, call.who())));
    json.set("accuracy", Accuracy.of(reviews).json());
    json.set("apart", Accuracy.apart(reviews).json());
    return json.set("disputed", Accuracy.disputed(reviews).json());
  }

  /** {@code by} and {@code at} are those of the last mark. */
  static JsonNode json(Reviews.Review review) {
    Reviews.Opinion last = review.history().get(review.history().size() - 1);
    return Json.object()
        .put("mark", review.mark().toString())
        .put("by", last.reviewer())
        .put("at", last.at().toString())
        .put("disputed", review.isDisputed())
        .set(
            "marks",
            Json.array(
                review.history(),
                each ->
                    Json.object()
                        .put("mark", each.mark().toString())
                        .put("by", each.reviewer())
                        .put("at", each.at().toString())
                        .put("blind", each.blind())
                        .put("stands", review.standing().contains(each))));
  }

  static Response export(ApiCall call) {
    List<Reviews.Review> all = exportable(call.reader().reviews().all());
    if (all.isEmpty()) {
      throw new HttpError(404, "no arrhythmia alarm has been marked true or false");
    }
    int part = call.given("part").map(value -> value.integer(1, parts(all.size()))).orElse(1);
    List<Reviews.Review> reviews =
        all.subList((part - 1) * RECORDS_A_PART, Math.min(all.size(), part * RECORDS_A_PART));
    call.audit(
        "export",
        "",
        reviews.size() + " reviewed alarms",
        reviews.stream().map(Reviews.Review::alarmId).toList());
    return Response.download(
        "reviewed-" + part + ".zip", "application/zip", WfdbExport.zip(call.reader(), reviews));
  }

  /** Models learn only arrhythmias, and only from a definite label. */
  private static List<Reviews.Review> exportable(List<Reviews.Review> reviews) {
    return reviews.stream()
        .filter(review -> review.kind().isArrhythmia() && review.mark() != Reviews.Mark.UNSURE)
        .toList();
  }

  private static int parts(int records) {
    return (records + RECORDS_A_PART - 1) / RECORDS_A_PART;
  }
}
