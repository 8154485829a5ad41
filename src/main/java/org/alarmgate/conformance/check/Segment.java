package org.alarmgate.conformance.check;

import java.util.ArrayList;
import java.util.List;

/** One line of a message. Fields count as in HL7, and values keep their escapes. Immutable. */
public final class Segment {
  private final int number;
  private final String line;
  private final String delimiters;
  private final List<String> fields;

  /** Field 3, which nearly every rule asks of an OBX. */
  private final Term code;

  /** The {@code delimiters} are MSH-1 and the first four characters of MSH-2. */
  Segment(int number, String line, String delimiters) {
    this.number = number;
    this.line = line;
    this.delimiters = delimiters;
    this.fields = split(line.strip(), delimiters.charAt(0));
    if (is("MSH")) {
      fields.add(1, delimiters.substring(0, 1));
    }
    this.code = triplet(3);
  }

  /** Its place in the message, from 1. */
  int number() {
    return number;
  }

  public String line() {
    return line;
  }

  public String name() {
    return fields.get(0);
  }

  public boolean is(String name) {
    return name().equals(name);
  }

  int lastField() {
    return fields.size() - 1;
  }

  char escape() {
    return delimiters.charAt(3);
  }

  /** A whole field without padding. HL7's explicit null counts as empty. */
  public String text(int field) {
    return field < fields.size() ? tidy(fields.get(field)) : "";
  }

  /** A component of the first repetition, from 1. */
  public String component(int field, int component) {
    List<String> parts = components(field);
    return component <= parts.size() ? parts.get(component - 1) : "";
  }

  List<String> repeats(int field) {
    return parts(text(field), delimiters.charAt(2));
  }

  List<String> components(int field) {
    String text = text(field);
    int repeat = text.indexOf(delimiters.charAt(2));
    return parts(repeat < 0 ? text : text.substring(0, repeat), delimiters.charAt(1));
  }

  /** A field with the usual component separator and no empty parts at its end, for comparing. */
  String joined(int field) {
    return String.join("^", components(field));
  }

  /** Likewise for the subcomponents of one component, so that OBR-29.2 compares with OBR-3. */
  String joined(int field, int component) {
    return String.join("^", parts(component(field, component), delimiters.charAt(4)));
  }

  /** The MDC triplet of a coded field if it has one, else the first. */
  Term term(int field) {
    return field == 3 ? code : triplet(field);
  }

  private Term triplet(int field) {
    List<String> parts = new ArrayList<>(components(field));
    while (parts.size() < 6) {
      parts.add("");
    }
    int at = !parts.get(2).equals("MDC") && parts.get(5).equals("MDC") ? 3 : 0;
    return new Term(parts.get(at), parts.get(at + 1), parts.get(at + 2));
  }

  /** Each value of an NA field, which may have several rows. */
  List<String> samples(int field) {
    return split(
        text(field).replace(delimiters.charAt(2), delimiters.charAt(1)), delimiters.charAt(1));
  }

  private static List<String> parts(String text, char separator) {
    List<String> parts = split(text, separator);
    parts.replaceAll(Segment::tidy);
    while (!parts.isEmpty() && parts.get(parts.size() - 1).isEmpty()) {
      parts.remove(parts.size() - 1);
    }
    return parts;
  }

  private static String tidy(String value) {
    String text = value.strip();
    return text.equals("\"\"") ? "" : text;
  }

  private static List<String> split(String text, char separator) {
    List<String> parts = new ArrayList<>();
    int from = 0;
    for (int at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, from)) {
      parts.add(text.substring(from, at));
      from = at + 1;
    }
    parts.add(text.substring(from));
    return parts;
  }
}
