package org.alarmgate.hl7;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.alarmgate.feed.Fault;

/**
 * An HL7 v2 message as a flat list of segments. Reading is linear and tolerant: no structure is
 * assumed, and unknown segments are kept.
 */
public final class Message {
  static final int MAX_SEGMENTS = 50_000;

  private static final Set<String> KNOWN_SEGMENTS =
      Set.of("PID", "PV1", "ORC", "OBR", "OBX", "NTE", "PRT", "MSA", "ERR", "EVN");

  private final byte[] bytes;
  private final Delimiters delimiters;
  private final Charset charset;
  private final List<Segment> segments;

  private Message(byte[] bytes, Delimiters delimiters, Charset charset, List<Segment> segments) {
    this.bytes = bytes;
    this.delimiters = delimiters;
    this.charset = charset;
    this.segments = segments;
  }

  /** Reads unframed bytes, which the caller must not change afterwards. */
  public static Message parse(byte[] bytes) throws MalformedException {
    return parse(bytes, Optional.empty());
  }

  /** As {@link #parse(byte[])}; {@code assumed} is the character set when MSH-18 names none. */
  public static Message parse(byte[] bytes, Optional<Charset> assumed) throws MalformedException {
    int start = headerStart(bytes);
    Delimiters delimiters = delimiters(bytes, start);
    boolean splitOnLf = !hasCrBetweenSegments(bytes, start);
    int headerEnd = lineEnd(bytes, start, splitOnLf, delimiters);
    Segment header = new Segment(bytes, start, headerEnd, delimiters, ISO_8859_1, new HashMap<>());
    Charset charset =
        CharacterSets.named(header.text(18))
            .or(() -> assumed)
            .orElseGet(() -> CharacterSets.guess(bytes));

    List<Segment> segments = new ArrayList<>();
    Map<String, Integer> occurrences = new HashMap<>();
    for (int from = start; from < bytes.length; ) {
      int to = lineEnd(bytes, from, splitOnLf, delimiters);
      if (!isBlank(bytes, from, to)) {
        if (segments.size() == MAX_SEGMENTS) {
          throw new MalformedException(
              Fault.of(
                  Fault.Type.STRUCTURE, "the message has more than " + MAX_SEGMENTS + " segments"));
        }
        segments.add(new Segment(bytes, from, to, delimiters, charset, occurrences));
      }
      from = to + 1;
      while (from < bytes.length && bytes[from] == '\n') {
        from++;
      }
    }
    return new Message(bytes, delimiters, charset, Collections.unmodifiableList(segments));
  }

  /**
   * The encoding in which a message that is at hand as text reads the same: that of MSH-18 if it
   * can hold the text, else UTF-8.
   */
  public static Charset charsetOf(String text) {
    try {
      Charset declared = parse(text.getBytes(UTF_8)).charset();
      return declared.newEncoder().canEncode(text) ? declared : UTF_8;
    } catch (MalformedException e) {
      return UTF_8;
    }
  }

  public List<Segment> segments() {
    return segments;
  }

  public Segment header() {
    return segments.get(0);
  }

  public Optional<Segment> first(String name) {
    for (Segment segment : segments) {
      if (segment.is(name)) {
        return Optional.of(segment);
      }
    }
    return Optional.empty();
  }

  public List<Segment> all(String name) {
    return segments.stream().filter(segment -> segment.is(name)).toList();
  }

  /** The first OBX whose OBX-3.1 is {@code code}, such as {@code ALG_VERDICT}. */
  public Optional<Segment> observation(String code) {
    return segments.stream().filter(s -> s.is("OBX") && s.text(3).equals(code)).findFirst();
  }

  /** MSH-10. */
  public String controlId() {
    return header().wholeText(10);
  }

  /** MSH-9.1, such as {@code ORU}. */
  public String type() {
    return header().text(9, 1).toUpperCase(Locale.ROOT);
  }

  /** MSH-9.2, such as {@code R40}. */
  public String trigger() {
    return header().text(9, 2).toUpperCase(Locale.ROOT);
  }

  /** MSH-11. Real monitors have been seen to send D, for debugging, so only T counts. */
  public boolean isTraining() {
    return header().text(11).equalsIgnoreCase("T");
  }

  public Delimiters delimiters() {
    return delimiters;
  }

  public Charset charset() {
    return charset;
  }

  /** Appends a segment's own bytes, without a terminator. */
  public void copy(Segment segment, ByteArrayOutputStream out) {
    out.write(bytes, segment.byteStart(), segment.byteEnd() - segment.byteStart());
  }

  /** Its segments with a CR after each, however a file had saved them. */
  public byte[] withPlainLineEnds() {
    ByteArrayOutputStream out = new ByteArrayOutputStream(bytes.length);
    for (Segment segment : segments) {
      copy(segment, out);
      out.write('\r');
    }
    return out.toByteArray();
  }

  /** Skips a byte-order mark and blank lines. */
  private static int headerStart(byte[] bytes) throws MalformedException {
    int at = bytes.length > 2 && bytes[0] == (byte) 0xEF && bytes[1] == (byte) 0xBB ? 3 : 0;
    while (at < bytes.length && isSpace(bytes[at])) {
      at++;
    }
    if (bytes.length - at < 8 || !new String(bytes, at, 3, ISO_8859_1).equalsIgnoreCase("MSH")) {
      throw new MalformedException(
          new Fault(
              Fault.Type.STRUCTURE, "MSH", 1, 0, "the message does not begin with an MSH segment"));
    }
    return at;
  }

  private static Delimiters delimiters(byte[] bytes, int start) throws MalformedException {
    String five = new String(bytes, start + 3, 5, ISO_8859_1);
    boolean usable = true;
    for (int i = 0; i < five.length(); i++) {
      char c = five.charAt(i);
      usable &= c > ' ' && c < 0x7F && !Character.isLetterOrDigit(c) && five.indexOf(c) == i;
    }
    if (!usable) {
      throw new MalformedException(
          new Fault(
              Fault.Type.BAD_VALUE,
              "MSH",
              1,
              2,
              "expected four encoding characters, usually ^~\\&"));
    }
    return new Delimiters(
        five.charAt(0), five.charAt(1), five.charAt(2), five.charAt(3), five.charAt(4));
  }

  private static boolean hasCrBetweenSegments(byte[] bytes, int start) {
    int end = bytes.length;
    while (end > start && isSpace(bytes[end - 1])) {
      end--;
    }
    for (int i = start; i < end; i++) {
      if (bytes[i] == '\r') {
        return true;
      }
    }
    return false;
  }

  /** Where CR ends segments, an LF is text, unless a segment plainly begins after it. */
  private static int lineEnd(byte[] bytes, int from, boolean splitOnLf, Delimiters delimiters) {
    for (int i = ByteScan.nearControl(bytes, from);
        i < bytes.length;
        i = ByteScan.nearControl(bytes, i + 1)) {
      byte b = bytes[i];
      if (b == '\r' || (b == '\n' && (splitOnLf || beginsSegment(bytes, i + 1, delimiters)))) {
        return i;
      }
    }
    return bytes.length;
  }

  private static boolean beginsSegment(byte[] bytes, int at, Delimiters delimiters) {
    return at == bytes.length
        || (at + 3 < bytes.length
            && bytes[at + 3] == delimiters.field()
            && KNOWN_SEGMENTS.contains(new String(bytes, at, 3, ISO_8859_1)));
  }

  private static boolean isBlank(byte[] bytes, int from, int to) {
    for (int i = from; i < to; i++) {
      if (!isSpace(bytes[i])) {
        return false;
      }
    }
    return true;
  }

  private static boolean isSpace(byte b) {
    return b >= 0 && b <= ' ';
  }
}
