package org.alarmgate.hl7.encode;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.Clock;
import java.time.OffsetDateTime;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.Fault;
import org.alarmgate.hl7.Delimiters;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Segment;
import org.alarmgate.hl7.SegmentBuilder;

/** Acknowledgements, in the mode that each message asks for (HL7 v2.6 section 2.9). */
public final class Acks {
  private final Clock clock;
  private final String idPrefix;
  private final AtomicLong count = new AtomicLong();

  public Acks(Clock clock) {
    this.clock = clock;
    this.idPrefix = Long.toString(clock.millis(), 36).toUpperCase(Locale.ROOT) + "-";
  }

  /** {@code CA} or {@code AA}; empty when the sender wants no reply. */
  public Optional<byte[]> accept(Message message) {
    return accept(message, Dialect.AckStyle.AUTO);
  }

  public Optional<byte[]> accept(Message message, Dialect.AckStyle style) {
    return mode(message, style, "SU").map(mode -> reply(message, mode + "A", ""));
  }

  /** {@code CE} or {@code AE} with an ERR segment; empty when the sender wants no reply. */
  public Optional<byte[]> refuse(Message message, Fault fault) {
    return refuse(message, fault, Dialect.AckStyle.AUTO);
  }

  public Optional<byte[]> refuse(Message message, Fault fault, Dialect.AckStyle style) {
    return mode(message, style, "ER")
        .map(mode -> reply(message, mode + "E", error(fault, message.delimiters())));
  }

  /** {@code AR} for bytes that are no HL7 message, and so have no id to echo. */
  public byte[] refuse(Fault fault) {
    SegmentBuilder header = header(Delimiters.STANDARD, "").set(11, "P").set(12, "2.6");
    return (header + "MSA|AR|\r" + error(fault, Delimiters.STANDARD)).getBytes(US_ASCII);
  }

  /** {@code AA} for an alarm with no readable header, which was stored all the same (S2). */
  public byte[] accept() {
    return (header(Delimiters.STANDARD, "").set(11, "P").set(12, "2.6") + "MSA|AA|\r")
        .getBytes(US_ASCII);
  }

  /** "C" for an accept acknowledgement, "A" for an original or application one. */
  private static Optional<String> mode(Message message, Dialect.AckStyle style, String onlyOn) {
    if (message.type().equals("ACK") || style == Dialect.AckStyle.NONE) {
      return Optional.empty();
    }
    if (style != Dialect.AckStyle.AUTO) {
      return Optional.of(style == Dialect.AckStyle.ENHANCED ? "C" : "A");
    }
    String accept = message.header().text(15).toUpperCase(Locale.ROOT);
    String application = message.header().text(16).toUpperCase(Locale.ROOT);
    if (accept.equals("AL") || accept.equals(onlyOn)) {
      return Optional.of("C");
    }
    // Silence stalls a sender that waits, so it takes a clear request.
    boolean declined =
        Set.of("NE", "ER", "SU").contains(accept)
            && !application.equals("AL")
            && !application.equals(onlyOn);
    return declined ? Optional.empty() : Optional.of("A");
  }

  private byte[] reply(Message message, String code, String error) {
    Segment theirs = message.header();
    SegmentBuilder header =
        header(message.delimiters(), message.trigger())
            .raw(3, theirs.raw(5).isEmpty() ? "ALARMGATE" : theirs.raw(5))
            .raw(4, theirs.raw(6))
            .raw(5, theirs.raw(3))
            .raw(6, theirs.raw(4))
            .raw(11, theirs.raw(11).isEmpty() ? "P" : theirs.raw(11))
            .raw(12, theirs.raw(12).isEmpty() ? "2.6" : theirs.raw(12));
    if (!theirs.raw(18).isEmpty()) {
      header.raw(18, theirs.raw(18));
    }
    SegmentBuilder msa =
        new SegmentBuilder("MSA", message.delimiters()).set(1, code).raw(2, theirs.raw(10));
    return (header.toString() + msa + error).getBytes(message.charset());
  }

  private SegmentBuilder header(Delimiters delimiters, String trigger) {
    return new SegmentBuilder("MSH", delimiters)
        .set(3, "ALARMGATE")
        .set(7, OffsetDateTime.now(clock))
        .set(9, "ACK", trigger, "ACK")
        .set(10, idPrefix + count.incrementAndGet());
  }

  private static String error(Fault fault, Delimiters delimiters) {
    SegmentBuilder err =
        new SegmentBuilder("ERR", delimiters)
            .set(3, Integer.toString(fault.type().code()), fault.type().title(), "HL70357")
            .set(4, "E")
            .set(8, fault.toString());
    if (!fault.segment().isEmpty()) {
      err.set(
          2,
          fault.segment(),
          Integer.toString(fault.occurrence()),
          fault.field() == 0 ? "" : Integer.toString(fault.field()));
    }
    return err.toString();
  }
}
