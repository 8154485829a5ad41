package org.alarmgate.camel;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.fhir.Document;
import org.alarmgate.fhir.intake.FhirApi;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.gateway.steps.Annotations;
import org.alarmgate.gateway.steps.MessageKey;
import org.alarmgate.gateway.steps.ScoredAlarm;
import org.alarmgate.gateway.steps.ScoringSteps;
import org.alarmgate.support.Failures;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Producer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * {@code alarmgate:score-http}: the score step as an answer to the HTTP request in the exchange.
 * With {@code ?wait=true}, the hold step too.
 */
final class ScoreHttpEndpoint extends AlarmgateEndpoint {
  private static final Logger LOG = LoggerFactory.getLogger(ScoreHttpEndpoint.class);

  ScoreHttpEndpoint(EndpointUri uri) {
    super(uri);
    holder().stopListener.install(uri.component().getCamelContext());
  }

  @Override
  public Producer createProducer() {
    return new ContinuingProducer(this, false) {
      @Override
      protected void doStart() throws Exception {
        super.doStart();
        var unused = holder().steps();
      }

      @Override
      CompletableFuture<?> begin(Exchange exchange) throws IOException {
        holder().stopListener.noteUse(exchange);
        return answer(exchange, this::execute)
            .thenAccept(reply -> HttpEndpoint.setReply(exchange.getMessage(), reply));
      }
    };
  }

  private CompletableFuture<FhirApi.Reply> answer(Exchange exchange, Executor executor)
      throws IOException {
    Message request = exchange.getMessage();
    String query = request.getHeader(Exchange.HTTP_QUERY, "", String.class);
    byte[] body = HttpEndpoint.body(request);
    if (!request.getHeader(Exchange.HTTP_METHOD, "POST", String.class).equals("POST")) {
      return refusal(405, Map.of("Allow", "POST"), "expected POST");
    }
    if (!query.matches("(?i)(wait(=(true|false))?)?")) {
      return refusal(400, Map.of(), "expected no query, or wait=true");
    }
    if (body.length == 0) {
      return refusal(400, Map.of(), "expected an HL7 message or a FHIR resource as the body");
    }
    if (body.length > Document.MAX_BYTES) {
      return refusal(
          413, Map.of(), "the body is larger than the limit of " + Document.MAX_BYTES + " bytes");
    }
    boolean waits = query.matches("(?i)wait(=true)?");
    ScoringSteps steps = holder().steps();
    holder().capture(body, "", "");
    return steps
        .score(body, waits, executor)
        .thenCompose(
            scored -> {
              byte[] message = scored.annotated().orElse(body);
              Map<String, Object> headers = new LinkedHashMap<>();
              scored.fault().ifPresent(fault -> headers.put("Fault", fault));
              ScoredAlarm alarm = scored.alarm().orElse(null);
              if (alarm != null) {
                headers.putAll(OutcomeHeaders.of(alarm.outcome(), alarm.advisedHold()));
              }
              if (alarm == null || !waits) {
                return CompletableFuture.completedFuture(reply(message, headers));
              }
              // The reply is all that we can see of the delivery.
              CompletableFuture<Optional<Outcome>> released =
                  steps.hold(MessageKey.of(alarm.outcome()), CompletableFuture.allOf());
              if (holder().stopListener.isStopping(exchange)) {
                steps.releaseHolds(RouteStopListener.STOPPING);
              }
              return released.thenApplyAsync(
                  known -> {
                    Outcome outcome = known.orElse(alarm.outcome());
                    headers.remove(AlarmgateHeaders.PROBABILITY);
                    headers.putAll(OutcomeHeaders.of(outcome, Duration.ZERO));
                    return reply(Annotations.update(message, outcome).orElse(message), headers);
                  },
                  executor);
            })
        .exceptionally(
            failure -> {
              LOG.error("Answering a message unscored", Failures.redacted(failure));
              return reply(
                  body,
                  ScoringSteps.looksLikeAlarm(body)
                      ? OutcomeHeaders.unscored(ScoreEndpoint.FAILED)
                      : Map.of());
            });
  }

  private static FhirApi.Reply reply(byte[] message, Map<String, Object> headers) {
    String type =
        !FhirReader.looksLikeFhir(message)
            ? "application/hl7-v2"
            : Document.decode(Arrays.copyOf(message, Math.min(message.length, 1024)))
                    .startsWith("<")
                ? "application/fhir+xml"
                : "application/fhir+json";
    Map<String, String> http = new LinkedHashMap<>();
    headers.forEach(
        (name, value) ->
            http.put(
                "Alarmgate" + name.replace(OutcomeHeaders.PREFIX, "").replaceAll("[A-Z]", "-$0"),
                escaped(
                    value instanceof Double number
                        ? String.format(Locale.ROOT, "%.4f", number)
                        : value.toString())));
    return new FhirApi.Reply(200, type, http, message);
  }

  /**
   * A header holds only printable ASCII, so all else is percent-encoded as UTF-8, as is the percent
   * sign.
   */
  private static String escaped(String text) {
    StringBuilder out = new StringBuilder();
    for (byte each : text.substring(0, Math.min(text.length(), 500)).getBytes(UTF_8)) {
      out.append(
          each >= ' ' && each <= '~' && each != '%'
              ? Character.toString(each)
              : "%" + HexFormat.of().withUpperCase().toHexDigits(each));
    }
    return out.toString();
  }

  private static CompletableFuture<FhirApi.Reply> refusal(
      int status, Map<String, String> headers, String problem) {
    return CompletableFuture.completedFuture(
        new FhirApi.Reply(
            status,
            "application/json",
            headers,
            JsonNodeFactory.instance
                .objectNode()
                .put("error", problem)
                .toString()
                .getBytes(UTF_8)));
  }
}
