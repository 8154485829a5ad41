package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;

/** The gateway's own storage and listeners in trouble. */
class OwnTroubleTest extends GatewayTestBase {
  @Test
  void s1_s9_s10_ledgerThatHangsActsAsAFullOneAndCatchesUpAfterwards() throws Exception {
    start();
    String alarm = BED.alarm(Hl7.ASYSTOLE, "A", "start", 0);
    try (Connection other =
            DriverManager.getConnection(
                "jdbc:sqlite:" + gateway.data.resolve("ledger.db") + "?busy_timeout=30000");
        Statement lock = other.createStatement()) {
      lock.execute("BEGIN IMMEDIATE");

      assertThat(
              List.of(
                  monitor.send(alarm),
                  monitor.send(BED.alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", 0)),
                  monitor.send(BED.header("ADT^A01", 0))))
          .allMatch(ack -> ack.contains("MSA|CE"));
      assertThat(nurseCall.awaitMessages(2))
          .anyMatch(page -> page.contains("ASYSTOLE"))
          .anyMatch(page -> page.contains("the ledger cannot be written"));
      assertThat(gateway.send("GET", "/health/ready", "text/plain", new byte[0]).statusCode())
          .isEqualTo(503);
    }

    assertThat(Hl7.value(nurseCall.awaitMessages(3).get(2), "68481")).isEqualTo("end");
    assertThat(monitor.send(alarm)).contains("MSA|CA");
    eventually(() -> assertThat(gateway.json("/api/queues/nurse-call")).isEmpty());
    assertThat(nurseCall.received()).hasSize(3);
  }

  @Test
  void s7_openChunkedPostsKeepNoSmallChunkedAlarmOut() throws Exception {
    start();
    String head =
        "POST /fhir HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/fhir+json\r\nTransfer-Encoding: chunked\r\n\r\n";
    List<Wire> open = new ArrayList<>();
    for (int i = 0; i < 64; i++) {
      open.add(new Wire(gateway.httpPort));
      open.get(i).write(head + "1\r\n{\r\n");
    }

    byte[] bundle = Files.readAllBytes(Path.of("src/test/resources/fuzz/bundle"));
    HttpRequest chunked =
        HttpRequest.newBuilder(gateway.url("/fhir"))
            .header("Content-Type", "application/fhir+json")
            .POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(bundle)))
            .build();

    assertThat(
            HttpClient.newHttpClient()
                .send(chunked, HttpResponse.BodyHandlers.discarding())
                .statusCode())
        .isEqualTo(200);
    for (Wire each : open) {
      each.close();
    }
  }

  @Test
  void emptyLedgerFileIsRefusedAndNotTakenForANewOne() throws IOException {
    Files.createFile(Files.createDirectories(gateway.data).resolve("ledger.db"));

    assertThatThrownBy(this::start).hasMessageContaining("ledger.db").hasMessageContaining("empty");
  }
}
