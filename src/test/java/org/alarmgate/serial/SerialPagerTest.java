package org.alarmgate.serial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Priority;
import org.alarmgate.input.Value;
import org.alarmgate.paging.Page;
import org.alarmgate.paging.PageStatus;
import org.alarmgate.paging.Recipient;
import org.alarmgate.testing.SerialTerminal;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SerialPagerTest {
  @AutoClose private SerialTerminal terminal;
  @AutoClose private SerialPager pager;

  @Test
  void blocksAreThoseOfThePublishedExamples() {
    assertThat(TapClient.blocks("123", "ABC")).containsExactly("\u0002123\rABC\r\u000317;\r");
    assertThat(EspaClient.block("1\u001fA")).isEqualTo("\u00011\u00021\u001fA\u0003_");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tap", "espa"})
  void textStaysTextInSevenBits(String scheme) throws Exception {
    open(scheme);

    assertThat(pager.submit(page("2001", "R\u00e9a \u22653\r\u0003\u001e")))
        .isEqualTo(PageStatus.RECEIVED);
    assertThat(pager.submit(page("2001\r9", "a"))).isEqualTo(PageStatus.UNDELIVERABLE);
    assertThat(terminal.calls)
        .extracting(SerialTerminal.Call::recipient, SerialTerminal.Call::text)
        .containsExactly(tuple("2001", "Rea >=3???"));
  }

  /** These are the bytes that pagesend of HylaFAX 6.0.7 sent a terminal for the same page. */
  @Test
  void tapSessionIsThatOfAnIndependentClient() throws Exception {
    open("tap");

    pager.submit(page("2001", "HIGH ICU 3: V-Tach. Likely true (97%)"));

    assertThat(terminal.heard.stream().map(String::valueOf).collect(Collectors.joining()))
        .isEqualTo(
            "\r\u001bPG1secret\r\u00022001\rHIGH ICU 3: V-Tach. Likely true (97%)\r\u0003;51\r\u0004\r");
  }

  @Test
  void tapLogsOnWithItsPasswordAndSendsALongPageInBlocks() throws Exception {
    open("tap");

    assertThat(pager.submit(page("1", "x".repeat(600)))).isEqualTo(PageStatus.RECEIVED);
    assertThat(terminal.logons).containsExactly("PG1secret");
    assertThat(terminal.calls.get(0).text()).hasSize(600);
  }

  @Test
  void tapPageThatIsTooLongGoesAgainCutShort() throws Exception {
    open("tap");
    terminal.reply =
        call -> call.text().length() > 80 ? "513 Too long\r\u001e" : SerialTerminal.ACK;

    assertThat(pager.submit(page("1", "x".repeat(160)))).isEqualTo(PageStatus.RECEIVED);
    assertThat(terminal.calls).extracting(call -> call.text().length()).containsExactly(160, 80);
  }

  @ParameterizedTest
  @CsvSource({
    "tap, NAK ACK, RECEIVED, 2",
    "tap, NAK NAK NAK, REJECTED_TEMPORARILY, 3",
    "tap, 511RS, UNDELIVERABLE, 1",
    "tap, 512RS, REJECTED_TEMPORARILY, 1",
    "tap, none, UNANSWERED, 1",
    "espa, 1NAK ACK, RECEIVED, 2",
    "espa, 2NAK, REJECTED_TEMPORARILY, 1",
    "espa, 3NAK, UNDELIVERABLE, 1",
    "espa, none, UNANSWERED, 1"
  })
  void s13_onlyAnAckCountsAndTheNextPageGoesOn(
      String scheme, String replies, String result, int tries) throws Exception {
    open(scheme);
    Iterator<String> each =
        List.of(
                replies
                    .replace("NAK", SerialTerminal.NAK)
                    .replace("ACK", SerialTerminal.ACK)
                    .replace("RS", "\r\u001e")
                    .split(" ", -1))
            .iterator();
    terminal.reply =
        call ->
            !each.hasNext()
                ? SerialTerminal.ACK
                : Optional.of(each.next()).filter(reply -> !reply.equals("none")).orElse(null);

    String outcome;
    try {
      outcome = pager.submit(page("1", "a")).name();
    } catch (DeliveryException e) {
      outcome = e.failure().name();
    }

    assertThat(outcome).isEqualTo(result);
    assertThat(terminal.calls).hasSize(tries);
    assertThat(pager.submit(page("1", "b"))).isEqualTo(PageStatus.RECEIVED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tap", "espa"})
  void s9_pulledCableIsNoticedWithNoPage(String scheme) throws Exception {
    open(scheme);
    terminal.isUnplugged = true;

    assertThatThrownBy(pager::probe)
        .hasMessageContaining("check the cable")
        .extracting("failure")
        .isEqualTo(Failure.UNREACHABLE);
    terminal.isUnplugged = false;
    pager.probe();
    assertThat(terminal.calls).isEmpty();
  }

  private void open(String scheme) throws IOException {
    terminal = new SerialTerminal(scheme);
    pager =
        SerialPager.of(URI.create(terminal.url()), Duration.ofSeconds(1), new Value("", "secret"));
  }

  private static Page page(String recipient, String text) {
    return new Page(
        "id",
        new UUID(0, 0),
        1,
        new Recipient(recipient, ""),
        text,
        Priority.HIGH,
        Instant.EPOCH,
        "",
        PageStatus.PENDING);
  }
}
