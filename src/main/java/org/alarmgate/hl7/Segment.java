package org.alarmgate.hl7;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import org.alarmgate.alarm.Code;
import org.alarmgate.feed.Fault;

/** One segment of a message. Fields, components and subcomponents count from 1, as in HL7. */
public final class Segment {
  /** More than any segment of v2.9 has; later fields stay in the bytes and are not read. */
  private static final int MAX_FIELDS = 64;

  private final String text;
  private final Delimiters delimiters;
  private final Charset charset;
  private final String name;
  private final int[] separators;
  private final int separatorCount;
  private final int byteStart;
  private final int byteEnd;
  private final int occurrence;

  Segment(
      byte[] message,
      int from,
      int to,
      Delimiters delimiters,
      Charset charset,
      Map<String, Integer> occurrences) {
    this.text = new String(message, from, to - from, charset);
    this.delimiters = delimiters;
    this.charset = charset;
    this.byteStart = from;
    this.byteEnd = to;
    this.separators = new int[MAX_FIELDS];
    int count = 0;
    for (int at = text.indexOf(delimiters.field());
        at >= 0 && count < MAX_FIELDS;
        at = text.indexOf(delimiters.field(), at + 1)) {
      separators[count++] = at;
    }
    this.separatorCount = count;
    String head = text.substring(0, count == 0 ? text.length() : separators[0]).strip();
    this.name = head.length() == 3 ? head.toUpperCase(Locale.ROOT) : "";
    this.occurrence = occurrences.merge(name, 1, Integer::sum);
  }

  /** Three letters; empty for a line that is no segment. */
  public String name() {
    return name;
  }

  public boolean is(String segmentName) {
    return name.equals(segmentName);
  }

  /** A field as it was written, with its delimiters and escapes; empty when absent. */
  public String raw(int field) {
    // MSH-1 is the separator itself, so MSH-2 stands where field 1 would.
    int index = is("MSH") ? field - 2 : field - 1;
    if (index < 0 || index >= separatorCount) {
      return "";
    }
    int end = index + 1 < separatorCount ? separators[index + 1] : text.length();
    return text.substring(separators[index] + 1, end);
  }

  public String text(int field) {
    return text(field, 1);
  }

  /** The first subcomponent of a component of the first repeat, unescaped and trimmed. */
  public String text(int field, int component) {
    return plain(part(rawComponent(field, component), delimiters.subcomponent(), 1));
  }

  /** A whole field as text, for a sender who left delimiters in it unescaped. */
  public String wholeText(int field) {
    return plain(raw(field));
  }

  /** The first component of each repeat. */
  public List<String> repeats(int field) {
    return split(raw(field), delimiters.repeat()).stream()
        .map(repeat -> plain(part(repeat, delimiters.component(), 1)))
        .toList();
  }

  /** The components of the first repeat, each with its subcomponents left in. */
  public List<String> components(int field) {
    return plainParts(part(raw(field), delimiters.repeat(), 1), delimiters.component());
  }

  public List<String> subcomponents(int field, int component) {
    return plainParts(rawComponent(field, component), delimiters.subcomponent());
  }

  /** A coded field. Of its two triplets, the one in MDC is preferred. */
  public Code code(int field) {
    List<String> parts = components(field);
    int at = parts.size() > 5 && parts.get(5).equals("MDC") && !parts.get(2).equals("MDC") ? 3 : 0;
    IntFunction<String> part = i -> at + i < parts.size() ? parts.get(at + i) : "";
    return new Code(part.apply(0), part.apply(1), part.apply(2));
  }

  Fault fault(Fault.Type type, int field, String problem) {
    return new Fault(type, name, occurrence, field, problem);
  }

  MalformedException malformed(Fault.Type type, int field, String problem) {
    return new MalformedException(fault(type, field, problem));
  }

  Delimiters delimiters() {
    return delimiters;
  }

  int byteStart() {
    return byteStart;
  }

  int byteEnd() {
    return byteEnd;
  }

  private String rawComponent(int field, int component) {
    return part(part(raw(field), delimiters.repeat(), 1), delimiters.component(), component);
  }

  private List<String> plainParts(String value, char separator) {
    List<String> parts = split(value, separator);
    parts.replaceAll(this::plain);
    return parts;
  }

  /** Two double quotes are HL7's explicit null. */
  private String plain(String value) {
    String stripped = value.strip();
    return stripped.equals("\"\"") ? "" : delimiters.unescape(stripped, charset);
  }

  private static String part(String value, char separator, int number) {
    int from = 0;
    for (int i = 1; i < number; i++) {
      from = value.indexOf(separator, from) + 1;
      if (from == 0) {
        return "";
      }
    }
    int to = value.indexOf(separator, from);
    return value.substring(from, to < 0 ? value.length() : to);
  }

  private static List<String> split(String value, char separator) {
    List<String> parts = new ArrayList<>();
    int from = 0;
    for (int to;
        parts.size() < MAX_FIELDS && (to = value.indexOf(separator, from)) >= 0;
        from = to + 1) {
      parts.add(value.substring(from, to));
    }
    parts.add(value.substring(from));
    return parts;
  }
}
