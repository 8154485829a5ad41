package org.alarmgate.serial;

import static org.alarmgate.serial.Ascii.ACK;
import static org.alarmgate.serial.Ascii.ENQ;
import static org.alarmgate.serial.Ascii.EOT;
import static org.alarmgate.serial.Ascii.ETX;
import static org.alarmgate.serial.Ascii.NAK;
import static org.alarmgate.serial.Ascii.RS;
import static org.alarmgate.serial.Ascii.SOH;
import static org.alarmgate.serial.Ascii.STX;
import static org.alarmgate.serial.Ascii.US;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Priority;
import org.alarmgate.input.Value;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The control station of ESPA 4.4.4. The end of an alarm is a call too: ESPA's own cancellation
 * names only a pager, and so could take another alarm off it.
 */
final class EspaClient extends SerialPager {
  private static final Logger LOG = LoggerFactory.getLogger(EspaClient.class);

  private static final String TAKEN = String.valueOf(ACK);
  private static final String NOT_TAKEN = String.valueOf(NAK);

  /** The digits before a NAK. With any other, or none, the block was garbled. */
  private static final String BUSY = "2";

  private static final String INVALID = "3";

  private final char ownAddress;
  private final char systemAddress;

  /** The URL's query may give the two addresses, as in {@code ?from=1&to=2}. */
  EspaClient(URI url, Duration timeout) {
    super(url, timeout);
    String query = Objects.requireNonNullElse(url.getQuery(), "");
    if (!query.matches("((from|to)=\\d(&|$)){0,2}")) {
      throw new Value(toString(), query).expected("a query such as from=1&to=2");
    }
    ownAddress = address(query, "from=", '1');
    systemAddress = address(query, "to=", '2');
  }

  @Override
  public int maxLength() {
    return 128;
  }

  @Override
  void open(SerialLine line) throws IOException, DeliveryException {
    line.write("" + EOT + ownAddress + ENQ + systemAddress + ENQ);
    String reply = line.await(timeout, TAKEN, NOT_TAKEN).map(SerialLine.Reply::mark).orElse("");
    if (!reply.equals(TAKEN)) {
      throw failure(
          Failure.UNREACHABLE,
          reply.isEmpty()
              ? "does not answer to the address "
                  + systemAddress
                  + "; check the cable, the speed and the parity"
              : "is not ready");
    }
  }

  @Override
  boolean send(SerialLine line, String recipient, String text, Priority priority)
      throws IOException, DeliveryException {
    for (int i = 0; i < TRIES; i++) {
      line.write(
          call(recipient, text.substring(0, Math.min(text.length(), maxLength())), priority));
      SerialLine.Reply reply =
          line.await(timeout, TAKEN, NOT_TAKEN)
              .orElseThrow(
                  () ->
                      failure(
                          Failure.UNANSWERED,
                          "did not answer a page within " + timeout.toMillis() + " ms"));
      if (reply.mark().equals(TAKEN)) {
        return true;
      }
      if (reply.before().endsWith(INVALID)) {
        LOG.warn("{} refused a page as invalid", this);
        return false;
      }
      if (reply.before().endsWith(BUSY)) {
        throw failure(Failure.REJECTED_TEMPORARILY, "is busy");
      }
    }
    throw failure(
        Failure.REJECTED_TEMPORARILY,
        "answered NAK " + TRIES + " times; check the speed and the parity");
  }

  @Override
  void finish(SerialLine line) throws IOException {
    line.write("" + EOT);
  }

  /**
   * A call to a pager, with its address, text, beep code, the standard call type, and its priority.
   */
  static String call(String recipient, String text, Priority priority) {
    String level = priority == Priority.HIGH ? "1" : priority == Priority.MEDIUM ? "2" : "3";
    return block(
        "1" + US + recipient, "2" + US + text, "3" + US + level, "4" + US + "3", "6" + US + level);
  }

  static String block(String... records) {
    String checked = "1" + STX + String.join(String.valueOf(RS), records) + ETX;
    return SOH + checked + (char) checked.chars().reduce(0, (a, b) -> a ^ b);
  }

  private static char address(String query, String name, char usual) {
    return query.contains(name) ? query.charAt(query.indexOf(name) + name.length()) : usual;
  }
}
