package org.alarmgate.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.within;

import ca.uhn.hl7v2.parser.PipeParser;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.alarmgate.camel.AlarmgateComponent;
import org.alarmgate.camel.AlarmgateHeaders;
import org.alarmgate.hapi.AlarmgateHapi;
import org.alarmgate.server.FhirRecording;
import org.alarmgate.server.TemporaryGateway;
import org.alarmgate.simulator.RecordedMessages;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.Slow;
import org.apache.camel.CamelContext;
import org.apache.camel.Message;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Real ICU recordings get the verdicts of {@code score} through the steps too. */
@Slow
class StepsReplayTest {
  private static final int HAPI_EVERY = 25;

  private static List<String[]> rows;

  @AutoClose private final CamelContext camel = new DefaultCamelContext();

  @BeforeAll
  static void score() {
    rows = ChallengeReplayTest.scoredRows();
  }

  @Test
  void asBytesAsFhirAndOverHttpAndASampleAsHapiMessages() throws Exception {
    camel.getComponent("alarmgate", AlarmgateComponent.class).setScoringDeadline("10s");
    camel.start();
    ProducerTemplate template = camel.createProducerTemplate();
    Function<Object, Message> score =
        body ->
            template
                .request("alarmgate:score", exchange -> exchange.getIn().setBody(body))
                .getMessage();
    PipeParser hapi = AlarmgateHapi.context().getPipeParser();
    HttpClient http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    try (TemporaryGateway gateway =
        new TemporaryGateway(
            Map.of("scoring.deadline", "10s", "watch.feed", "0", "nurse-call.url", ""))) {
      IntStream.range(0, rows.size())
          .boxed()
          .parallel()
          .forEach(
              i ->
                  assertThatNoException()
                      .isThrownBy(
                          () -> {
                            String[] row = rows.get(i);
                            Path record = Shared.data("challenge2015").resolve(row[0]);
                            Message bytes = null;
                            HttpResponse<Void> reply = null;
                            for (byte[] message : RecordedMessages.of(record, "B" + i, 10)) {
                              bytes = score.apply(message);
                              reply =
                                  http.send(
                                      HttpRequest.newBuilder(URI.create(gateway.url() + "score"))
                                          .POST(HttpRequest.BodyPublishers.ofByteArray(message))
                                          .build(),
                                      HttpResponse.BodyHandlers.discarding());
                            }
                            check(row, "bytes", bytes::getHeader);
                            HttpHeaders headers = reply.headers();
                            check(
                                row,
                                "/score",
                                name ->
                                    headers
                                        .firstValue(name.replace("CamelAlarmgate", "Alarmgate-"))
                                        .orElse(null));
                            check(
                                row, "FHIR", score.apply(FhirRecording.bundle(record))::getHeader);
                            if (i % HAPI_EVERY == 0) {
                              Message typed = null;
                              for (byte[] message : RecordedMessages.of(record, "H" + i, 1)) {
                                typed = score.apply(hapi.parse(new String(message, UTF_8)));
                              }
                              check(row, "HAPI", typed::getHeader);
                            }
                          }));
    }
  }

  private static void check(String[] row, String way, Function<String, Object> headers) {
    Object probability = headers.apply(AlarmgateHeaders.PROBABILITY);
    assertThat(headers.apply(AlarmgateHeaders.VERDICT))
        .as("%s as %s", row[0], way)
        .isEqualTo(row[3]);
    assertThat(probability == null ? -1 : Double.parseDouble(probability.toString()))
        .as("%s as %s", row[0], way)
        .isCloseTo(row[2].isEmpty() ? -1 : Double.parseDouble(row[2]), within(2e-4));
  }
}
