package org.alarmgate.hl7;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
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

  private static final int USUAL_FIELDS = 20;

  private final byte[] message;
  private final String text;
  private final Delimiters delimiters;
  private final Charset charset;
  private final String name;
  private final boolean isHeader;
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
    this.message = message;
    this.delimiters = delimiters;
    this.charset = charset;
    this.byteStart = from;
    this.byteEnd = to;
    int[] found = new int[USUAL_FIELDS];
    int count = 0;
    for (int at = text.indexOf(delimiters.field());
        at >= 0 && count < MAX_FIELDS;
        at = text.indexOf(delimiters.field(), at + 1)) {
      found = count < found.length ? found : Arrays.copyOf(found, MAX_FIELDS);
      found[count++] = at;
    }
    this.separators = found;
    this.separatorCount = count;
    this.name =
        count > 0 && found[0] == 3 && text.startsWith("OBX")
            ? "OBX"
            : name(text.substring(0, count == 0 ? text.length() : found[0]).strip());
    this.isHeader = name.equals("MSH");
    this.occurrence = occurrences.merge(name, 1, Integer::sum);
  }

  private static String name(String head) {
    return head.length() == 3 ? head.toUpperCase(Locale.ROOT) : "";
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
    int index = indexOf(field);
    return index < 0 ? "" : text.substring(separators[index] + 1, endOf(index));
  }

  public String text(int field) {
    return text(field, 1);
  }

  /** The first subcomponent of a component of the first repeat, unescaped and trimmed. */
  public String text(int field, int component) {
    int index = indexOf(field);
    if (index < 0) {
      return "";
    }
    int from = separators[index] + 1;
    int end = endOf(index);
    int at = from;
    // One pass and one string, since most of the work on a message comes through here.
    for (int toSkip = component - 1; at < end; at++) {
      char c = text.charAt(at);
      if (c == delimiters.repeat() && toSkip > 0) {
        return "";
      }
      if (toSkip == 0
          && (c == delimiters.component()
              || c == delimiters.subcomponent()
              || c == delimiters.repeat())) {
        break;
      }
      if (c == delimiters.component() && --toSkip == 0) {
        from = at + 1;
      }
    }
    return at == from || (component > 1 && from == separators[index] + 1)
        ? ""
        : plain(text.substring(from, at));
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

  /** Each of a field's first repeats, as its components, each as its subcomponents. */
  public List<List<List<String>>> repeatsInFull(int field, int limit) {
    return split(raw(field), delimiters.repeat()).stream()
        .limit(limit)
        .map(
            repeat ->
                split(repeat, delimiters.component()).stream()
                    .map(component -> plainParts(component, delimiters.subcomponent()))
                    .toList())
        .toList();
  }

  /** The components of the first repeat, each with its subcomponents left in. */
  public List<String> components(int field) {
    return plainParts(part(raw(field), delimiters.repeat(), 1), delimiters.component());
  }

  public boolean hasSubcomponents(int field) {
    return raw(field).indexOf(delimiters.subcomponent()) >= 0;
  }

  public List<String> subcomponents(int field, int component) {
    return plainParts(rawComponent(field, component), delimiters.subcomponent());
  }

  /** A coded field. Of its two triplets, the one in MDC is preferred. */
  public Code code(int field) {
    String raw = raw(field);
    if (raw.isEmpty()) {
      return Code.NONE;
    }
    List<String> parts = plainParts(part(raw, delimiters.repeat(), 1), delimiters.component());
    int at = parts.size() > 5 && parts.get(5).equals("MDC") && !parts.get(2).equals("MDC") ? 3 : 0;
    IntFunction<String> part = i -> at + i < parts.size() ? parts.get(at + i) : "";
    return new Code(part.apply(0), part.apply(1), part.apply(2));
  }

  /**
   * A field's components as by {@link ByteScan#counts}, where the segment has a byte for each
   * character.
   */
  public short[] counts(int field) {
    int index = indexOf(field);
    return index < 0 || text.length() != byteEnd - byteStart
        ? new short[0]
        : ByteScan.counts(
            message,
            byteStart + separators[index] + 1,
            byteStart + endOf(index),
            delimiters.component());
  }

  public Fault fault(Fault.Type type, int field, String problem) {
    return new Fault(type, name, occurrence, field, problem);
  }

  public MalformedException malformed(Fault.Type type, int field, String problem) {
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

  /** Of the separator before a field; negative when the field is absent. */
  private int indexOf(int field) {
    // MSH-1 is the separator itself, so MSH-2 stands where field 1 would.
    int index = isHeader ? field - 2 : field - 1;
    return index < separatorCount ? index : -1;
  }

  private int endOf(int index) {
    return index + 1 < separatorCount ? separators[index + 1] : text.length();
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
    List<String> parts = new ArrayList<>(4);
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
