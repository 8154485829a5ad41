package org.alarmgate.serial;

import static org.alarmgate.serial.Ascii.ACK;
import static org.alarmgate.serial.Ascii.CR;
import static org.alarmgate.serial.Ascii.EOT;
import static org.alarmgate.serial.Ascii.ESC;
import static org.alarmgate.serial.Ascii.ETX;
import static org.alarmgate.serial.Ascii.NAK;
import static org.alarmgate.serial.Ascii.RS;
import static org.alarmgate.serial.Ascii.STX;
import static org.alarmgate.serial.Ascii.US;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Priority;
import org.alarmgate.input.Value;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The entry device of TAP 1.8, the Telocator Alphanumeric Protocol. It logs on and off for each
 * page.
 */
final class TapClient extends SerialPager {
  private static final Logger LOG = LoggerFactory.getLogger(TapClient.class);

  private static final int BLOCK_CONTENT = 250;
  private static final Duration PROMPT_PERIOD = Duration.ofSeconds(2);
  private static final Duration GOODBYE = Duration.ofMillis(300);

  private static final String TAKEN = String.valueOf(ACK);
  private static final String AGAIN = String.valueOf(NAK);
  private static final String REFUSED = String.valueOf(RS);
  private static final String DISCONNECT = "" + ESC + EOT;
  private static final String GO_AHEAD = ESC + "[p";

  /** The number that may begin a line before a reply. */
  private static final Pattern CODE = Pattern.compile("(?m)^\\s*(\\d{3})\\b");

  private static final String TRY_LATER = "512";
  private static final Set<String> TOO_LONG = Set.of("513", "517");

  /** What nearly every terminal takes. */
  private static final int SHORT_TEXT = 80;

  private final String password;

  TapClient(URI url, Duration timeout, Value password) {
    super(url, timeout);
    if (!password.text().matches("[ -~]{0,6}")) {
      throw password.error("expected a TAP password, which has at most six ASCII characters");
    }
    this.password = password.text();
  }

  @Override
  void open(SerialLine line) throws IOException, DeliveryException {
    boolean prompted = false;
    for (Duration left = timeout;
        !prompted && left.toMillis() > 0;
        left = left.minus(PROMPT_PERIOD)) {
      line.write("" + CR);
      prompted = line.await(Collections.min(List.of(left, PROMPT_PERIOD)), "ID=").isPresent();
    }
    if (!prompted) {
      throw failure(
          Failure.UNREACHABLE,
          "does not prompt with ID=; check the cable, the speed and the parity");
    }
    String reply = AGAIN;
    for (int i = 0; i < TRIES && reply.equals(AGAIN); i++) {
      line.write(ESC + "PG1" + password + CR);
      reply =
          line.await(timeout, GO_AHEAD, AGAIN, DISCONNECT).map(SerialLine.Reply::mark).orElse("");
    }
    if (!reply.equals(GO_AHEAD)) {
      throw failure(
          Failure.UNREACHABLE,
          reply.isEmpty()
              ? "does not answer the logon"
              : "refuses the logon; check the security code");
    }
  }

  @Override
  boolean send(SerialLine line, String recipient, String text, Priority priority)
      throws IOException, DeliveryException {
    for (String block : blocks(recipient, text)) {
      SerialLine.Reply reply = transmit(line, block);
      String code =
          CODE.matcher(reply.before())
              .results()
              .map(found -> found.group(1))
              .findFirst()
              .orElse("no code");
      if (reply.mark().equals(TAKEN)) {
        continue;
      }
      if (!reply.mark().equals(REFUSED) || code.equals(TRY_LATER)) {
        throw new DeliveryException(
            Failure.REJECTED_TEMPORARILY,
            this + " cannot take the page just now (" + code + ")",
            Duration.ZERO,
            reply.before().strip());
      }
      LOG.warn(
          "{} refused a page ({}){}",
          this,
          code,
          TOO_LONG.contains(code) ? "; it is too long, so set max-length" : "");
      // The start of a page says where and what, which is better than no page.
      return TOO_LONG.contains(code)
          && text.length() > SHORT_TEXT
          && send(line, recipient, text.substring(0, SHORT_TEXT), priority);
    }
    return true;
  }

  @Override
  void finish(SerialLine line) throws IOException {
    line.write("" + EOT + CR);
    var unused = line.await(GOODBYE, DISCONNECT);
  }

  /** A block that is not the last ends within the text, and so with US. */
  static List<String> blocks(String recipient, String text) {
    String content = recipient + CR + text + CR;
    List<String> blocks = new ArrayList<>();
    for (int from = 0; from < content.length(); from += BLOCK_CONTENT) {
      int to = Math.min(content.length(), from + BLOCK_CONTENT);
      String block = STX + content.substring(from, to) + (to == content.length() ? ETX : US);
      int sum = block.chars().sum();
      blocks.add(
          block
              + (char) ('0' + (sum >> 8 & 15))
              + (char) ('0' + (sum >> 4 & 15))
              + (char) ('0' + (sum & 15))
              + CR);
    }
    return blocks;
  }

  private SerialLine.Reply transmit(SerialLine line, String block)
      throws IOException, DeliveryException {
    for (int i = 1; ; i++) {
      line.write(block);
      SerialLine.Reply reply =
          line.await(timeout, TAKEN, AGAIN, REFUSED, DISCONNECT)
              .orElseThrow(
                  () ->
                      failure(
                          Failure.UNANSWERED,
                          "did not answer a page within " + timeout.toMillis() + " ms"));
      if (!reply.mark().equals(AGAIN) || i == TRIES) {
        return reply;
      }
    }
  }
}
