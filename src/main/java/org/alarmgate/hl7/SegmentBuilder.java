package org.alarmgate.hl7;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.alarmgate.alarm.Code;

/** Writes one segment. Every value is escaped, so text stays text. */
public final class SegmentBuilder {
  private final String name;
  private final Delimiters delimiters;
  private final List<String> fields = new ArrayList<>();

  public SegmentBuilder(String name) {
    this(name, Delimiters.STANDARD);
  }

  public SegmentBuilder(String name, Delimiters delimiters) {
    this.name = name;
    this.delimiters = delimiters;
    if (name.equals("MSH")) {
      raw(
          2,
          ""
              + delimiters.component()
              + delimiters.repeat()
              + delimiters.escape()
              + delimiters.subcomponent());
    }
  }

  /** Sets a field from its components. */
  public SegmentBuilder set(int field, String... components) {
    return raw(field, join(Arrays.asList(components), delimiters.component()));
  }

  public SegmentBuilder set(int field, Code code) {
    return set(field, code.id(), code.name(), code.system());
  }

  public SegmentBuilder set(int field, long number) {
    return raw(field, Long.toString(number));
  }

  public SegmentBuilder set(int field, OffsetDateTime time) {
    return raw(field, Times.format(time));
  }

  /** Sets a field that is already encoded, such as waveform samples. */
  public SegmentBuilder raw(int field, String encoded) {
    int index = name.equals("MSH") ? field - 2 : field - 1;
    while (fields.size() <= index) {
      fields.add("");
    }
    fields.set(index, encoded);
    return this;
  }

  /** Escapes and joins parts, without empty ones at the end. */
  public String join(List<String> parts, char separator) {
    int count = parts.size();
    while (count > 0 && parts.get(count - 1).isEmpty()) {
      count--;
    }
    StringJoiner joined = new StringJoiner(String.valueOf(separator));
    parts.subList(0, count).forEach(part -> joined.add(delimiters.escape(part)));
    return joined.toString();
  }

  /** A number as HL7's NM has it: all its digits and no exponent. */
  public static String decimal(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** The segment with its closing CR. */
  @Override
  public String toString() {
    String separator = String.valueOf(delimiters.field());
    return name + separator + String.join(separator, fields) + "\r";
  }
}
