package org.alarmgate.wctp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.Priority;
import org.alarmgate.paging.Page;
import org.alarmgate.paging.PageStatus;
import org.alarmgate.paging.Recipient;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.WebPeer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WctpTest {
  private static final String IHE =
      "<wctp-Operation><wctp-VersionResponse responder='x'><wctp-DTDSupport dtdName='wctp-dtd-ihepcd-pcd06-v1r2'/></wctp-VersionResponse></wctp-Operation>";

  @Test
  void systemWithoutChoicesGetsPlainTextFromThenOn() throws Exception {
    try (WebPeer system = new WebPeer()) {
      system.behaviour =
          body ->
              body.contains("wctp-MCR")
                  ? WebPeer.wctpFailure(300)
                  : new WebPeer.Answer(200, WebPeer.WCTP_SUCCESS);
      WctpClient client = client(system);

      assertThat(List.of(client.submit(page("V-Tach", "")), client.submit(page("V-Tach", ""))))
          .containsOnly(PageStatus.RECEIVED);
      assertThat(system.bodies())
          .extracting(body -> WebPeer.attribute(body, "wctpVersion"))
          .containsExactly("wctp-dtd-v1r3", "wctp-dtd-v1r1", "wctp-dtd-v1r1");
    }
  }

  @ParameterizedTest
  @CsvSource({"414, wctp-MCR, 3", "300, wctp-MCR, 3", "412, notifyWhenDelivered=\"true, 4"})
  void whatOneDeviceRefusesIsLeftOutForThatRecipientOnly(int code, String refused, int requests)
      throws Exception {
    try (WebPeer system = new WebPeer()) {
      system.behaviour =
          body ->
              body.contains(refused) && body.contains("\"2001\"")
                  ? WebPeer.wctpFailure(code)
                  : new WebPeer.Answer(200, WebPeer.WCTP_SUCCESS);
      WctpClient client = client(system);

      assertThat(List.of(client.submit(page("V-Tach", "")), client.submit(page("V-Tach", ""))))
          .containsOnly(PageStatus.RECEIVED);
      assertThat(system.bodies()).hasSize(requests);
      client.submit(
          new Page(
              "P2",
              new UUID(0, 1),
              1,
              new Recipient("2002", ""),
              "V-Tach",
              Priority.HIGH,
              Hl7.T0,
              "",
              PageStatus.PENDING));

      assertThat(system.bodies()).last().asString().contains("wctp-MCR");
      assertThat(WebPeer.attribute(system.bodies().get(0), "transactionID")).hasSize(32);
    }
  }

  @Test
  void s7_temporaryFailureOrAnHttpErrorIsAboutThatPageAlone() throws Exception {
    try (WebPeer system = new WebPeer()) {
      for (WebPeer.Answer answer :
          List.of(
              new WebPeer.Answer(400, ""),
              new WebPeer.Answer(500, ""),
              new WebPeer.Answer(
                  200,
                  Files.readString(
                      Path.of("src/test/resources/cases/wctp-604-temporary-failure.xml"))))) {
        system.behaviour = body -> answer;
        assertThatThrownBy(() -> client(system).submit(page("V-Tach", "")))
            .isInstanceOfSatisfying(
                DeliveryException.class,
                e ->
                    assertThat(e.failure())
                        .isEqualTo(DeliveryException.Failure.REJECTED_TEMPORARILY));
      }
    }
  }

  @Test
  void onlyAFailureOfThePageItselfIsUndeliverable() throws Exception {
    try (WebPeer system = new WebPeer()) {
      WctpClient client = client(system);
      system.behaviour = body -> WebPeer.wctpFailure(403);
      assertThat(client.submit(page("V-Tach", ""))).isEqualTo(PageStatus.UNDELIVERABLE);

      for (WebPeer.Answer answer :
          List.of(
              WebPeer.wctpFailure(402),
              new WebPeer.Answer(503, ""),
              new WebPeer.Answer(200, "<html>Sign in</html>"))) {
        system.behaviour = body -> answer;
        assertThatThrownBy(() -> client.submit(page("V-Tach", "")))
            .isInstanceOf(DeliveryException.class)
            .hasMessageNotContaining("secret");
      }
    }
  }

  @Test
  void pageIsWithdrawnTheIheWayWhereThatIsOffered() throws Exception {
    try (WebPeer system = new WebPeer()) {
      system.behaviour =
          body ->
              new WebPeer.Answer(200, body.contains("VersionQuery") ? IHE : WebPeer.WCTP_SUCCESS);

      client(system).submit(page("Cancelled", "P0"));

      assertThat(system.bodies())
          .last()
          .asString()
          .contains("messageToUpdate=\"P0\"", "action=\"CANCEL\"");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      StatusInfo   | <wctp-Notification type="DELIVERED"/>                   | DELIVERED
      StatusInfo   | <wctp-Failure errorCode="500"/>                         | UNDELIVERABLE
      MessageReply | <wctp-Alphanumeric> ACCEPT </wctp-Alphanumeric>         | ACCEPTED
      MessageReply | <wctp-Alphanumeric>Reject</wctp-Alphanumeric>           | REJECTED
      MessageReply | <wctp-Alphanumeric>cannot accept</wctp-Alphanumeric>    | READ
      """)
  void newsIsReadInUtf16AndWithoutResponseToMessageId(
      String operation, String content, PageStatus status) {
    String xml =
        "<?xml version='1.0' encoding='UTF-16'?><!DOCTYPE wctp-Operation SYSTEM 'absent.dtd'><wctp-Operation><wctp-%s><wctp-ResponseHeader><wctp-MessageControl messageID='P1'/></wctp-ResponseHeader>%s</wctp-%s></wctp-Operation>"
            .formatted(operation, content, operation);
    Map<String, PageStatus> heard = new HashMap<>();

    byte[] answer =
        Replies.answer(
            xml.getBytes(StandardCharsets.UTF_16), (id, news) -> heard.put(id, news) == null);

    assertThat(heard).isEqualTo(Map.of("P1", status));
    assertThat(new String(answer, UTF_8)).contains("wctp-Success");
  }

  @Test
  void entitiesAreNeverExpanded(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("reply"), "Accept");
    String xml =
        "<!DOCTYPE a [<!ENTITY e SYSTEM '"
            + file.toUri()
            + "'>]><wctp-MessageReply><wctp-Alphanumeric>&e;</wctp-Alphanumeric></wctp-MessageReply>";

    assertThat(new String(Replies.answer(xml.getBytes(UTF_8), (id, news) -> true), UTF_8))
        .contains("errorCode=\"301\"");
  }

  @Test
  void ourPageHasTheElementsOfNistsInTheirOrder() throws Exception {
    Xml theirs =
        Xml.parse(Files.readAllBytes(Shared.sample("wctp/nist-submitrequest-mcr-utf16.xml")));
    Xml ours = Xml.parse(new Requests("us", "").withChoices(page("V-Tach", "")));

    assertThat(names(ours).takeWhile(name -> !name.contains("Choice")).toList())
        .isEqualTo(names(theirs).takeWhile(name -> !name.contains("Choice")).toList());
  }

  @Property(tries = 300, seed = "3")
  void anyTextStaysText(@ForAll String text) throws XMLStreamException {
    Xml parsed =
        Xml.parse(new Requests("us", text).withChoices(page("</wctp-MessageText>&" + text, "")));

    assertThat(parsed.all("wctp-MessageText"))
        .singleElement()
        .satisfies(
            element ->
                assertThat(element.text())
                    .startsWith("</wctp-MessageText>&")
                    .hasSize(20 + text.length()));
  }

  @Property(tries = 500, seed = "5")
  void damagedDocumentIsStillAnswered(@ForAll int place, @ForAll byte value)
      throws XMLStreamException {
    byte[] bytes = IHE.getBytes(UTF_8);
    bytes[Math.floorMod(place, bytes.length)] = value;

    assertThat(Xml.parse(Replies.answer(bytes, (id, news) -> false)).find("wctp-Failure"))
        .isPresent();
  }

  private static Stream<String> names(Xml element) {
    return Stream.concat(
        Stream.of(element.name()), element.children().stream().flatMap(WctpTest::names));
  }

  private static WctpClient client(WebPeer system) {
    return new WctpClient(URI.create(system.url()), Duration.ofSeconds(30), "us", "secret");
  }

  private static Page page(String text, String cancels) {
    return new Page(
        "P1",
        new UUID(0, 1),
        1,
        new Recipient("2001", ""),
        text,
        Priority.HIGH,
        Hl7.T0,
        cancels,
        PageStatus.PENDING);
  }
}
