package org.alarmgate.conformance.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * An HL7 v2 message in its pipe-delimited form.
 *
 * @param hasLineFeeds whether any segment ends with LF or CR LF
 * @param misencoded the first segment whose bytes are not in the character set of MSH-18
 */
public record Er7(List<Segment> segments, boolean hasLineFeeds, Optional<Segment> misencoded) {
  private static final Pattern NAME = Pattern.compile("[A-Z][A-Z0-9]{2}");

  /** Empty unless the bytes begin with MSH and five different delimiters. */
  public static Optional<Er7> parse(byte[] bytes) {
    // One character for each byte, until MSH-18 is known.
    String text = new String(bytes, ISO_8859_1);
    if (text.length() < 8 || !text.startsWith("MSH")) {
      return Optional.empty();
    }
    String delimiters = text.substring(3, 8);
    if (delimiters.chars().filter(Er7::isDelimiter).distinct().count() < 5) {
      return Optional.empty();
    }
    List<Segment> segments = new ArrayList<>();
    Optional<Segment> misencoded = Optional.empty();
    Charset charset = US_ASCII;
    boolean lineFeeds = false;
    boolean anyCr = text.indexOf('\r') >= 0;
    int from = 0;
    boolean ascii = true;
    for (int i = 0; i <= bytes.length; i++) {
      int b = i == bytes.length ? '\r' : bytes[i];
      ascii &= b >= 0;
      if (b != '\r' && (b != '\n' || (anyCr && i > from && !segmentFollows(text, i + 1)))) {
        continue;
      }
      lineFeeds |= b == '\n';
      String line = text.substring(from, i);
      if (!line.isBlank()) {
        if (segments.isEmpty()) {
          charset = charset(new Segment(1, line, delimiters).component(18, 1)).orElse(ISO_8859_1);
        }
        Optional<String> decoded = ascii ? Optional.of(line) : decode(line, charset);
        Segment segment =
            new Segment(
                segments.size() + 1,
                decoded.or(() -> decode(line, UTF_8)).orElse(line),
                delimiters);
        segments.add(segment);
        if (decoded.isEmpty() && misencoded.isEmpty()) {
          misencoded = Optional.of(segment);
        }
      }
      from = i + 1;
      ascii = true;
    }
    return Optional.of(new Er7(List.copyOf(segments), lineFeeds, misencoded));
  }

  /** The character set that a name of HL7 table 0211 stands for. */
  static Optional<Charset> charset(String msh18) {
    String name =
        switch (msh18) {
          case "", "ASCII" -> "US-ASCII";
          case "UNICODE UTF-8" -> "UTF-8";
          case "GB 18030-2000" -> "GB18030";
          case "KS X 1001" -> "EUC-KR";
          case "BIG-5" -> "Big5";
          default -> msh18.matches("8859/\\d{1,2}") ? "ISO-8859-" + msh18.substring(5) : "";
        };
    return !name.isEmpty() && Charset.isSupported(name)
        ? Optional.of(Charset.forName(name))
        : Optional.empty();
  }

  static boolean isDelimiter(int c) {
    return c > ' ' && c < 0x7F && !Character.isLetterOrDigit(c);
  }

  static boolean isName(String name) {
    return NAME.matcher(name).matches();
  }

  public Segment header() {
    return segments.get(0);
  }

  public String controlId() {
    return header().text(10);
  }

  public Optional<Segment> first(String name) {
    return segments.stream().filter(segment -> segment.is(name)).findFirst();
  }

  /** OBX-5 of the first row with this code; empty when there is none. */
  public String value(String code) {
    return segments.stream()
        .filter(segment -> segment.is("OBX") && segment.component(3, 1).equals(code))
        .map(row -> row.text(5))
        .findFirst()
        .orElse("");
  }

  /** The same for the same content, whatever its line ends. */
  long digest() {
    return Digest.of(
        segments.stream().map(segment -> segment.line().strip()).toArray(String[]::new));
  }

  /** A field of the first segment of a name; empty when there is no such segment. */
  String text(String name, int field) {
    return first(name).map(segment -> segment.text(field)).orElse("");
  }

  /** Where CR ends segments, an LF is text unless a segment begins after it. */
  private static boolean segmentFollows(String text, int at) {
    return at + 4 > text.length()
        || text.charAt(at) == '\n'
        || (text.charAt(at + 3) == text.charAt(3) && isName(text.substring(at, at + 3)));
  }

  private static Optional<String> decode(String line, Charset charset) {
    try {
      return Optional.of(
          charset.newDecoder().decode(ByteBuffer.wrap(line.getBytes(ISO_8859_1))).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }
}
