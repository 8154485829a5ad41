package org.alarmgate.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.alarmgate.conformance.Kit;
import org.alarmgate.simulator.StandInEhr;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.WebPeer;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code conformance drive}, against receivers that do and do not behave. */
class ConformanceDriveTest {
  private static final List<String> COMMON =
      List.of(
          "drive.life-cycle",
          "drive.annotation",
          "drive.duplicate",
          "drive.burst",
          "drive.non-ascii",
          "drive.split");

  @TempDir Path folder;
  @AutoClose private final Receiver nurseCall = new Receiver();
  @AutoClose private final WebPeer web = new WebPeer();

  private static ConformanceRun drive(String url, Object... more) throws IOException {
    return ConformanceRun.of(
        Stream.concat(Stream.of("drive", "--to", url, "--timeout", "60s"), Stream.of(more))
            .toArray());
  }

  @Test
  void aGoodNurseCallPassesAndWhatItWasSentIsConformant() throws IOException {
    ConformanceRun run = drive(nurseCall.url());

    assertThat(run.exit()).isZero();
    assertThat(run.rules("passed")).containsAll(COMMON).contains("drive.evidence");
    assertThat(run.rules("not tested")).contains("drive.choices");
    String sent = new String(String.join("", nurseCall.received()).getBytes(ISO_8859_1), UTF_8);
    assertThat(sent).contains("美咲", "ALG_VERDICT", "|NA|");
    assertThat(Kit.findings(Kit.check(folder, sent))).isEmpty();
  }

  @Test
  void oneThatRefusesEverythingFailsEveryScenario() throws IOException {
    nurseCall.behave((message, wire) -> wire.write(Wire.framed(Receiver.ack("AE", message))));

    ConformanceRun run = drive(nurseCall.url());

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.rules("failed")).containsAll(COMMON).contains("drive.evidence");
  }

  @Test
  void oneThatChokesOnDuplicatesAndForeignNamesFailsJustThose() throws IOException {
    Set<String> seen = ConcurrentHashMap.newKeySet();
    nurseCall.behave(
        (message, wire) -> {
          if (message.chars().anyMatch(c -> c > 127)) {
            wire.close();
          } else {
            wire.write(Wire.framed(Receiver.ack(seen.add(message) ? "CA" : "CR", message)));
          }
        });

    assertThat(drive(nurseCall.url()).rules("failed"))
        .containsExactly("drive.duplicate", "drive.non-ascii");
  }

  @Test
  void anAckForAnotherMessageIsNoAck() throws IOException {
    nurseCall.behave(
        (message, wire) ->
            wire.write(Wire.framed(Receiver.ack("CA", "MSH|^~\\&|||||||ORU|OTHER"))));

    ConformanceRun run = ConformanceRun.of("drive", "--to", nurseCall.url(), "--timeout", "100ms");

    assertThat(run.rules("failed")).containsAll(COMMON);
  }

  @Test
  void nobodyThereIsWrongUse() {
    for (String scheme : List.of("mllp", "wctp+http")) {
      Cli cli = Cli.run("conformance", "drive", "--to", scheme + "://127.0.0.1:" + Wire.freePort());

      assertThat(cli.exit()).isEqualTo(2);
      assertThat(cli.err()).contains("cannot connect to 127.0.0.1");
    }
  }

  @Test
  void aGoodPagingSystemPassesAndWhatItWasSentIsConformant() throws IOException {
    int port = Wire.freePort();
    web.behaviour =
        body -> {
          if (body.contains("wctp-MCR")) {
            postStatus(port, WebPeer.attribute(body, "messageID"));
          }
          return body.contains("VersionQuery")
              ? WebPeer.wctpFailure(300)
              : new WebPeer.Answer(200, WebPeer.WCTP_SUCCESS);
        };

    ConformanceRun run = drive("wctp+" + web.url(), "--port", port, "--recipient", "<2001>");

    assertThat(run.exit()).isZero();
    assertThat(run.rules("passed"))
        .containsAll(COMMON)
        .contains("drive.choices", "drive.version", "drive.status", "drive.status-id");
    assertThat(Kit.findings(Kit.check(folder, String.join("", web.bodies())))).isEmpty();
  }

  @Test
  void aPagingSystemThatFailsPagesAndNamesOthersIsToldSo() throws IOException {
    int port = Wire.freePort();
    web.behaviour =
        body -> {
          postStatus(port, "never-sent");
          return WebPeer.wctpFailure(403);
        };

    ConformanceRun run = drive("wctp+" + web.url(), "--port", port);

    assertThat(run.rules("failed")).containsAll(COMMON).contains("drive.status-id");
    assertThat(run.rules("warned")).contains("drive.choices", "drive.version");
  }

  @Test
  void aPagingSystemThatPostsNothingBackIsWarned() throws IOException {
    ConformanceRun run =
        ConformanceRun.of("drive", "--to", "wctp+" + web.url(), "--port", 0, "--timeout", "500ms");

    assertThat(run.rules("warned")).contains("drive.status");
  }

  @Test
  void aGoodFhirServerPasses() throws IOException {
    try (StandInEhr ehr = new StandInEhr(bundle -> {})) {
      ConformanceRun run = drive(ehr.url());

      assertThat(run.exit()).isZero();
      assertThat(run.rules("passed")).containsAll(COMMON).contains("drive.evidence");
    }
  }

  @Test
  void aFhirServerThatCreatesEverythingAgainFailsOnDuplicates() throws IOException {
    web.behaviour =
        body -> {
          int entries = body.split("\"request\"", -1).length - 1;
          String created =
              String.join(
                  ",",
                  Collections.nCopies(entries, "{\"response\": {\"status\": \"201 Created\"}}"));
          return new WebPeer.Answer(
              200, "{\"type\": \"transaction-response\", \"entry\": [" + created + "]}");
        };

    assertThat(drive(web.url()).rules("failed")).containsExactly("drive.duplicate");
  }

  private static void postStatus(int port, String page) {
    String status =
        """
        <wctp-Operation wctpVersion="wctp-dtd-v1r3"><wctp-StatusInfo><wctp-ResponseHeader responseToMessageID="PAGE">
        <wctp-Originator senderID="2001"/><wctp-MessageControl messageID="S1"/><wctp-Recipient recipientID="gw"/>
        </wctp-ResponseHeader><wctp-Notification type="READ"/></wctp-StatusInfo></wctp-Operation>
        """;
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/wctp"))
            .POST(HttpRequest.BodyPublishers.ofString(status.replace("PAGE", page)))
            .build();
    assertThat(
            HttpClient.newHttpClient()
                .sendAsync(request, HttpResponse.BodyHandlers.ofString())
                .join()
                .body())
        .contains("wctp-Success");
  }
}
