package org.alarmgate.conformance.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Clock;
import java.util.concurrent.atomic.AtomicLong;
import org.alarmgate.conformance.check.Er7;
import org.alarmgate.conformance.check.Segment;

/** Writes and reads the ACKs of a live run. */
final class Replies {
  private static final AtomicLong COUNT = new AtomicLong();

  private Replies() {}

  /** In the mode that the message asks for. */
  static byte[] to(Er7 message, boolean accepted, Clock clock) {
    Segment theirs = message.header();
    boolean enhanced = !theirs.text(15).isEmpty() && !theirs.text(15).equals("NE");
    return ("MSH|^~\\&|CONFORMANCE_KIT||"
            + theirs.text(3)
            + "|"
            + theirs.text(4)
            + "|"
            + SimulatedMonitor.stamp(clock.instant())
            + "||ACK^"
            + theirs.component(9, 2)
            + "^ACK|KIT"
            + COUNT.incrementAndGet()
            + "|P|2.6\r"
            + "MSA|"
            + (enhanced ? "C" : "A")
            + (accepted ? "A" : "E")
            + "|"
            + message.controlId()
            + "\r"
            + (accepted
                ? ""
                : "ERR|||207^Application internal error^HL70357|E||||Refused on purpose, as a test\r"))
        .getBytes(UTF_8);
  }

  static boolean isWanted(Er7 message) {
    Segment header = message.header();
    return !header.component(9, 1).equals("ACK")
        && !(header.text(15).equals("NE") && header.text(16).equals("NE"));
  }

  /** A field of a reply's MSA; empty if it has none. */
  static String msa(Er7 reply, int field) {
    return reply.first("MSA").map(msa -> msa.text(field)).orElse("");
  }

  static boolean isPositive(String code) {
    return code.equals("CA") || code.equals("AA");
  }

  static String controlId(byte[] message) {
    return Er7.parse(message).orElseThrow().controlId();
  }
}
