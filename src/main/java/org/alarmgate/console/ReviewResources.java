package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.gateway.delivery.ItemJson;
import org.alarmgate.input.Value;
import org.alarmgate.ledger.Reviews;

/** The blind review of alarms, and what comes of it. */
final class ReviewResources {
  /** Of one zip, which is made in memory. */
  private static final int RECORDS_A_PART = 500;

  private ReviewResources() {}

  /** Nothing here tells the verdict, what was done with the alarm, or whose it is. */
  static JsonNode next(ApiCall call) {
    Set<Kind> kinds =
        call.given("kind")
            .map(value -> Set.of(value.word(Kind.class)))
            .orElseGet(
                () ->
                    Arrays.stream(Kind.values())
                        .filter(Kind::isArrhythmia)
                        .collect(Collectors.toSet()));
    Optional<UUID> id = call.reader().reviews().next(kinds, UUID.randomUUID());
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
    Outcome outcome =
        call.details()
            .first()
            .outcome()
            .orElseThrow(() -> new HttpError(409, "this alarm is still being held"));
    String earlier =
        call.reader()
            .reviews()
            .of(call.alarmId())
            .map(review -> ", in place of " + review.mark())
            .orElse("");
    call.operations()
        .ledger()
        .reviews()
        .mark(
            call.alarmId(),
            mark,
            call.audit().entry(call.who(), "review", call.alarmId().toString(), mark + earlier));
    ObjectNode json =
        Json.object().put("alarmId", call.alarmId().toString()).put("mark", mark.toString());
    ItemJson.assessment(json, outcome.assessment());
    return json;
  }

  static JsonNode summary(ApiCall call) {
    List<Reviews.Review> reviews = call.reader().reviews().all();
    int records = exportable(reviews).size();
    return Json.object()
        .put("records", records)
        .put("parts", parts(records))
        .set("accuracy", Accuracy.of(reviews).json());
  }

  static Response export(ApiCall call) {
    List<Reviews.Review> all = exportable(call.reader().reviews().all());
    if (all.isEmpty()) {
      throw new HttpError(404, "no arrhythmia alarm has been marked true or false");
    }
    int part = call.given("part").map(value -> value.integer(1, parts(all.size()))).orElse(1);
    List<Reviews.Review> reviews =
        all.subList((part - 1) * RECORDS_A_PART, Math.min(all.size(), part * RECORDS_A_PART));
    call.audit("export", "", reviews.size() + " reviewed alarms");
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
