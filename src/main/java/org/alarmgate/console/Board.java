package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.alarmgate.gateway.Operations;
import org.alarmgate.gateway.delivery.ItemJson;
import org.alarmgate.gateway.lifecycle.ActiveAlarm;
import org.alarmgate.gateway.lifecycle.ActiveAlarms;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.query.Progress;

/** The active alarms. It may hang on a wall, so it names no patient. Thread-safe. */
final class Board {
  /** The board must answer while the ledger hangs, if without the deliveries. */
  private static final Duration LEDGER_TIMEOUT = Duration.ofSeconds(1);

  /** A slow ledger's last answer stands in for this long. */
  private static final Duration MAX_AGE = Duration.ofSeconds(5);

  private final Supplier<List<String>> warnings;

  /** One at most, so that a ledger that hangs takes one thread. */
  private CompletableFuture<Void> reading = CompletableFuture.allOf();

  private record Reading(Map<UUID, Progress> progress, Instant at) {}

  private volatile Reading last = new Reading(Map.of(), Instant.MIN);

  /** {@code warnings} are about the set-up. */
  Board(Supplier<List<String>> warnings) {
    this.warnings = warnings;
  }

  JsonNode show(ApiCall call) {
    if (call.audit().isNew(call.who(), "view-board")) {
      call.audit().tryRecord(call.who(), "view-board", "", "");
    }
    ActiveAlarms all = call.operations().active();
    read(call.operations(), all.shown().stream().map(ActiveAlarm::id).toList())
        .handle((done, failure) -> true)
        .completeOnTimeout(false, LEDGER_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
        .join();
    Reading known = last;
    Map<UUID, Progress> progress =
        known.at().plus(MAX_AGE).isAfter(call.options().clock().instant())
            ? known.progress()
            : Map.of();
    ObjectNode json = Json.object().put("total", all.total());
    json.set("warnings", Json.texts(warnings.get()));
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
            all.shown(), active -> row(active, Optional.ofNullable(progress.get(active.id())))));
  }

  private synchronized CompletableFuture<Void> read(Operations operations, List<UUID> ids) {
    if (reading.isDone()) {
      reading =
          CompletableFuture.runAsync(
              () -> {
                try (Ledger reader = operations.reader()) {
                  last =
                      new Reading(Progress.of(reader, ids), operations.options().clock().instant());
                }
              },
              task -> {
                Thread thread = operations.options().threads().named("board").newThread(task);
                thread.setDaemon(true);
                thread.start();
              });
    }
    return reading;
  }

  private static JsonNode row(ActiveAlarm active, Optional<Progress> progress) {
    // After a restart, only the ledger knows of a hold.
    String rule =
        active.rule().isEmpty() ? progress.map(Progress::heldBy).orElse("") : active.rule();
    ObjectNode json =
        ItemJson.alarm(active.alarm())
            .put("alarmId", active.id().toString())
            .put("unit", active.alarm().origin().bed().unit())
            .put("ageMs", active.age().toMillis())
            .put("silenceMs", active.silence().toMillis())
            .put("rule", rule);
    json.remove("patient");
    ItemJson.assessment(json, active.assessment());
    active.holdLeft().ifPresent(left -> json.put("holdLeftMs", Math.max(0, left.toMillis())));
    progress.ifPresent(
        known -> {
          known.action().ifPresent(action -> json.put("action", action.toString()));
          DeliveryJson.add(json, known, false);
        });
    return json;
  }
}
