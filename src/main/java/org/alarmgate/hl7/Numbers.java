package org.alarmgate.hl7;

import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.alarmgate.feed.Fault;
import org.alarmgate.signal.WaveBlock;

/** HL7 NM values. */
public final class Numbers {
  private static final int MAX_LENGTH = 40;
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,3})?");

  private Numbers() {}

  /** An exponent is not NM, but senders that print doubles write one. */
  public static OptionalDouble parse(String text) {
    if (text.length() > MAX_LENGTH || !(isPlain(text) || NUMBER.matcher(text).matches())) {
      return OptionalDouble.empty();
    }
    double value = Double.parseDouble(text);
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  /**
   * Digits with at most one point after the first: nearly every number, and cheaper than the
   * pattern.
   */
  private static boolean isPlain(String text) {
    int point = text.indexOf('.');
    for (int i = 0; i < text.length(); i++) {
      if ((text.charAt(i) < '0' || text.charAt(i) > '9') && (i != point || i == 0)) {
        return false;
      }
    }
    return !text.isEmpty();
  }

  /** OBX-5 of a row that must hold a number. */
  public static double value(Segment row, String what) throws MalformedException {
    return parse(row.text(5))
        .orElseThrow(
            () -> row.malformed(Fault.Type.BAD_VALUE, 5, "expected " + what + " as a number"));
  }

  /** The samples of an NA field, in one pass. An empty component is a missing sample, NaN. */
  public static double[] samples(Segment row) throws MalformedException {
    String text = row.raw(5).strip();
    if (text.isEmpty()) {
      return new double[0];
    }
    Delimiters delimiters = row.delimiters();
    char separator =
        text.indexOf(delimiters.component()) < 0 ? delimiters.repeat() : delimiters.component();
    int count = 1;
    for (int i = 0; i < text.length(); i++) {
      count += text.charAt(i) == separator ? 1 : 0;
    }
    if (count > WaveBlock.MAX_SAMPLES) {
      throw row.malformed(
          Fault.Type.BAD_VALUE, 5, "more than " + WaveBlock.MAX_SAMPLES + " samples in one block");
    }
    double[] samples = new double[count];
    int at = 0;
    for (int n = 0; n < count; n++) {
      // Whole counts are nearly all the traffic, and are read without making a string.
      int from = at;
      boolean negative = at < text.length() && text.charAt(at) == '-';
      at += negative ? 1 : 0;
      int firstDigit = at;
      int whole = 0;
      for (char c;
          at < text.length() && at - firstDigit < 9 && (c = text.charAt(at)) >= '0' && c <= '9';
          at++) {
        whole = whole * 10 + (c - '0');
      }
      if (at > firstDigit && (at == text.length() || text.charAt(at) == separator)) {
        samples[n] = negative ? -whole : whole;
      } else {
        at = text.indexOf(separator, at);
        at = at < 0 ? text.length() : at;
        samples[n] = sample(text.substring(from, at).strip(), row, n);
      }
      at++;
    }
    return samples;
  }

  private static double sample(String text, Segment row, int index) throws MalformedException {
    if (text.isEmpty() || text.equals("\"\"") || text.equalsIgnoreCase("NaN")) {
      return Double.NaN;
    }
    return parse(text)
        .orElseThrow(
            () ->
                row.malformed(
                    Fault.Type.BAD_VALUE, 5, "sample " + (index + 1) + " is not a number"));
  }
}
