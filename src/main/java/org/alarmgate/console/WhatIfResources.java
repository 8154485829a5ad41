package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.config.PolicyFile;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.input.Value;
import org.alarmgate.ledger.query.Search;
import org.alarmgate.model.OnnxScorer;
import org.alarmgate.policy.Policy;

/** Tries a policy or a model on stored alarms. Thread-safe. */
final class WhatIfResources {
  /** A run takes one of the gateway's cores, and a browser does not wait for ever. */
  private static final int MAX_ALARMS = 100_000;

  private static final int MAX_WITH_MODEL = 10_000;

  private final Semaphore running = new Semaphore(1);

  JsonNode choices(ApiCall call) {
    return Json.object()
        .put("policy", call.options().site().policyText())
        .set("models", Json.texts(List.copyOf(models(call).keySet())));
  }

  JsonNode run(ApiCall call) {
    JsonNode body = call.request().json();
    ZoneId zone = call.options().clock().getZone();
    Span span =
        Span.of(
            new Value("from", body.path("from").asText("")),
            new Value("to", body.path("to").asText("")),
            zone);
    String text = body.path("policy").asText("");
    if (text.length() > 1 << 20) {
      throw new BadInputException("policy: is larger than the limit of 1 MiB");
    }
    if (text.isBlank() && body.hasNonNull("policy")) {
      throw new BadInputException(
          "policy: is empty; write one, or leave the field out to run the live policy");
    }
    Policy policy =
        text.isBlank()
            ? call.options().site().policy()
            : PolicyFile.read(ConfigNode.parse("policy", text));
    Optional<Path> folder = folder(call, new Value("model", body.path("model").asText("")));
    long alarms = new Search(call.reader()).count(span.from(), span.to());
    int limit = folder.isPresent() ? MAX_WITH_MODEL : MAX_ALARMS;
    if (alarms > limit) {
      throw new BadInputException(
          "the period has "
              + alarms
              + " alarms, and the console takes "
              + limit
              + "; shorten it, or use the command 'alarmgate what-if'");
    }
    if (!running.tryAcquire()) {
      throw new HttpError(429, "another what-if is running");
    }
    try (OnnxScorer scorer = folder.map(OnnxScorer::load).orElse(null)) {
      WhatIfSummary summary =
          WhatIfSummary.run(call.reader(), policy, Optional.ofNullable(scorer), span, zone);
      call.audit("what-if", "", alarms + " alarms", summary.named());
      ObjectNode json = Json.object().put("unmarked", summary.unmarked().size());
      json.set(
          "toReview",
          Json.texts(
              summary.unmarked().stream()
                  .limit(ReviewResources.MAX_REQUESTED)
                  .map(UUID::toString)
                  .toList()));
      return json.set("tables", Json.array(summary.tables(), Table::json));
    } finally {
      running.release();
    }
  }

  private static Optional<Path> folder(ApiCall call, Value name) {
    Map<String, Path> models = models(call);
    if (!name.text().isEmpty() && !models.containsKey(name.text())) {
      throw name.expected("one of " + models.keySet());
    }
    return Optional.ofNullable(models.get(name.text()));
  }

  /** The live model, those beside it, and the shadow model. A request can name no other path. */
  private static Map<String, Path> models(ApiCall call) {
    SiteConfiguration site = call.options().site();
    Map<String, Path> models = new TreeMap<>();
    Consumer<Path> add = folder -> models.put(String.valueOf(folder.getFileName()), folder);
    site.modelFolder()
        .ifPresent(
            model -> {
              try (Stream<Path> beside = Files.list(model.resolve("..").normalize())) {
                beside
                    .filter(folder -> Files.isRegularFile(folder.resolve("model.onnx")))
                    .forEach(add);
              } catch (IOException unlisted) {
                add.accept(model);
              }
            });
    site.shadowModelFolder().ifPresent(add);
    return models;
  }
}
