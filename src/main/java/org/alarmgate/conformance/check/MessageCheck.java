package org.alarmgate.conformance.check;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.conformance.Finding;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.RuleCounts;

/** Applies rules to one HL7 message, and gives each finding its place and its masking. */
record MessageCheck(RuleCounts counts, Place place, Er7 message) {
  /** PID's ids, names, date of birth, address, telephone, account and national numbers. */
  private static final List<Integer> PERSONAL_FIELDS =
      List.of(2, 3, 4, 5, 6, 7, 9, 11, 13, 14, 18, 19);

  /** The actual value is the field's. */
  boolean expect(String rule, boolean ok, Segment segment, int field, String expected) {
    return expect(rule, ok, segment, field, expected, segment.text(field));
  }

  /** Field 0 is the segment as a whole. */
  boolean expect(
      String rule, boolean ok, Segment segment, int field, String expected, String actual) {
    return counts.check(rule, ok, () -> finding(segment, field, expected, actual));
  }

  /** For what is absent, and so has no segment. */
  boolean present(String rule, boolean ok, String field, String expected) {
    return counts.check(rule, ok, () -> new Finding(place.at("", field), expected, ""));
  }

  /** The value must be among the rule's own. */
  boolean oneOf(String rule, Segment segment, int field, String value) {
    List<String> values = values(rule);
    return counts.check(
        rule,
        values.contains(value),
        () ->
            finding(
                segment,
                field,
                (values.size() > 1 ? "one of " : "") + String.join(", ", values),
                value));
  }

  List<String> values(String rule) {
    return counts.rules().get(rule).values();
  }

  /** Text that may be anything, and so may be about the patient. */
  String personal(String text) {
    return counts.showsPatients() ? text : Mask.shape(text);
  }

  Finding finding(Segment segment, int field, String expected, String actual) {
    String name = Er7.isName(segment.name()) ? segment.name() : "";
    return new Finding(
        place.at(
            "segment " + segment.number(),
            field == 0 || name.isEmpty() ? name : name + "-" + field),
        masked(expected),
        masked(actual));
  }

  /** Senders repeat the patient's id and name in other fields, such as OBR-3 and OBX-5. */
  private String masked(String text) {
    if (counts.showsPatients()) {
      return text;
    }
    return Mask.without(
        message.segments().stream()
            .filter(segment -> segment.is("PID"))
            .flatMap(pid -> PERSONAL_FIELDS.stream().flatMap(field -> details(pid, field))),
        text);
  }

  private static Stream<String> details(Segment pid, int field) {
    // Of an identifier only the number is personal; its authority is often the sender's name.
    int parts = field == 5 || field == 6 || field == 9 || field == 11 ? 3 : 1;
    return pid.repeats(field).stream()
        .flatMap(value -> Arrays.stream(value.split("[\\^&]", -1)).limit(parts));
  }
}
