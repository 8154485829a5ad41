package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Route files that filter, that are wrong, and that are edited while the gateway runs. */
class RouteEditTest extends GatewayTestBase {
  private static final String WARD =
      """
      - route:
          id: ward
          from:
            uri: "alarmgate:outbox:ward"
            steps:
              - to: "alarmgate:send?url=%s"
      """;

  @Test
  void s12_s13_alarmThatEveryRouteDropsIsRecordedAsFilteredAndRaisesAnAlarmThatPassesTheFilter()
      throws Exception {
    Path file = gateway.routes.resolve("alarms.camel.yaml");
    Files.writeString(
        file,
        Files.readString(file)
            .replaceFirst(
                "- to: (.*settings=nurse-call\")",
                Matcher.quoteReplacement(
                        "- filter: {simple: \"${header.CamelAlarmgateUnit} == 'CCU'\", steps: [{to: ")
                    + "$1}]}"));
    start();

    monitor.send(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0));

    assertThat(nurseCall.awaitMessages(1))
        .singleElement()
        .asString()
        .contains("an alarm reached no pager", "ICU 1 asystole", "|PH|");
    String id = gateway.json("/api/alarms?kind=asystole").get(0).get("alarmId").asText();
    assertThat(gateway.json("/api/alarms/" + id).get("timeline").findValuesAsText("event"))
        .contains("filtered")
        .doesNotContain("delivered");
    assertThat(check().warnings())
        .singleElement()
        .asString()
        .contains("outbox nurse-call can drop");
  }

  @Test
  void editKeepsTheMonitorsConnectionAndEveryMessageThatComesMeanwhile() throws Exception {
    start();
    Path file = gateway.routes.resolve("alarms.camel.yaml");
    try (Receiver moved = new Receiver()) {
      Files.writeString(file, Files.readString(file).replace("{{nurse-call.url}}", moved.url()));

      Set<String> sent = new HashSet<>();
      eventually(
          () -> {
            String alarm = Hl7.bed("B" + sent.size()).alarm(Hl7.ASYSTOLE, "A", "start", 0);
            sent.add(Hl7.field(alarm, "MSH", 10));
            if (!monitor.send(alarm).contains("MSA|CA")) {
              throw new IllegalStateException("refused");
            }
            assertThat(moved.received()).isNotEmpty();
          });

      eventually(
          () ->
              assertThat(
                      Stream.concat(nurseCall.received().stream(), moved.received().stream())
                          .map(page -> Hl7.field(page, "MSH", 10)))
                  .hasSameElementsAs(sent));
    }
  }

  @Test
  void wrongEditIsRefusedWithItsLineAndTheOldRoutesGoOn() throws Exception {
    start();
    Files.writeString(gateway.routes.resolve("ward.yaml"), WARD.formatted("gopher://x"));

    eventually(
        () ->
            assertThat(gateway.json("/api/changes").get(0).path("error").asText())
                .containsPattern("ward.yaml:\\d+: route 'ward'"));
    monitor.send(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0));
    assertThat(nurseCall.awaitMessages(1)).hasSize(1);
    assertThat(gateway.json("/api/destinations").findValuesAsText("name"))
        .containsExactly("nurse-call");
  }

  @Test
  void editThatCannotStartIsUndone() throws Exception {
    start();
    Path file = gateway.routes.resolve("alarms.camel.yaml");
    Files.writeString(
        file,
        Files.readString(file)
            + "\n- route: {id: more, from: {uri: 'alarmgate:listen?port="
            + nurseCall.port()
            + "', steps: [{to: 'alarmgate:intake'}]}}\n");

    eventually(
        () ->
            assertThat(gateway.json("/api/changes").get(0).path("error").asText())
                .contains("cannot listen"));
    assertThat(monitor.send(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0))).contains("MSA|CA");
    assertThat(nurseCall.awaitMessages(1)).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "- to: | to: | 6",
        "- to: | - too: | 6",
        "steps: | stepps: | 6",
        "id: ward | id: [ward] | 2"
      })
  void slipIsNamedByFileAndLine(String right, String wrong, int line) throws IOException {
    Files.writeString(
        gateway.routes.resolve("ward.yaml"),
        WARD.formatted(nurseCall.url()).replace(right, wrong)
            + "\n"
            + WARD.formatted(nurseCall.url()).replace("ward", "other"));

    assertThatThrownBy(this::check)
        .hasMessageContaining("ward.yaml:" + line + ": ")
        .hasMessageNotContaining("Exception");
  }

  @Test
  void s9_queueOfARemovedRouteStaysVisibleIsReportedAndGoesOutWhenTheRouteIsBack()
      throws Exception {
    int port = Wire.freePort();
    Path ward =
        Files.writeString(
            gateway.routes.resolve("ward.yaml"), WARD.formatted("mllp://127.0.0.1:" + port));
    start();
    monitor.send(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0));

    Files.delete(ward);

    assertThat(nurseCall.awaitMessages(2).get(1))
        .contains("messages wait for ward, which no route serves");
    assertThat(gateway.json("/api/queues/ward").findValuesAsText("reason"))
        .containsExactly("no route serves this destination");
    try (Receiver back = new Receiver(port)) {
      Files.writeString(ward, WARD.formatted(back.url()));
      assertThat(back.awaitMessages(1).get(0)).contains("ASYSTOLE");
    }
  }

  @Test
  void proxyWithoutTokensIsWarnedOfInCheckAndOnTheBoard() throws Exception {
    start("console.url=https://alarms.example.org", "wctp.token=a-token-for-tests-only");

    assertThat(gateway.json("/api/board").get("warnings"))
        .singleElement()
        .asString()
        .contains("fhir.token is not");
    assertThat(
            StandaloneGateway.check(
                    gateway.routes,
                    StandaloneGateway.settings(
                        gateway.routes,
                        Map.of(),
                        Map.of("console.url", "https://alarms.example.org")))
                .warnings())
        .hasSize(2);
  }

  private StandaloneGateway.Checked check() {
    return StandaloneGateway.check(
        gateway.routes, StandaloneGateway.settings(gateway.routes, Map.of(), Map.of()));
  }
}
