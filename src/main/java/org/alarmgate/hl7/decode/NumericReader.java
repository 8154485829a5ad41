package org.alarmgate.hl7.decode;

import java.util.Collections;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.feed.Fault;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Numbers;
import org.alarmgate.hl7.Segment;

/** Reads NM rows (PCD TF-2 B.8). */
final class NumericReader {
  /**
   * OBX-8 flags under which a row has no value. OBX-11 is no guide: Philips puts X on good ones.
   */
  private static final Set<String> NO_VALUE =
      Set.of("INV", "NAV", "BUSY", "NI", "NA", "OFF", "MSK", "OTH", "NAN", "PINF", "NINF");

  /** And those under which a wave is not the patient's, or not to be trusted. */
  private static final Set<String> NO_EVIDENCE = Set.of("demo", "test", "cal", "ques");

  private static final Pattern RANGE = Pattern.compile("(-?[\\d.]{1,20}) ?- ?(-?[\\d.]{1,20})");

  private NumericReader() {}

  static boolean isFlaggedInvalid(Segment row) {
    return !row.raw(8).isEmpty()
        && Alert.words(row, 8).stream()
            .anyMatch(flag -> NO_VALUE.contains(flag.toUpperCase(Locale.ROOT)));
  }

  static boolean isNoEvidence(Segment row) {
    return isFlaggedInvalid(row)
        || (!row.raw(8).isEmpty() && !Collections.disjoint(Alert.words(row, 8), NO_EVIDENCE));
  }

  /** Refuses a value that is no number, unless the row itself says that it has none. */
  static Measurement strict(Segment row) throws MalformedException {
    Measurement measurement = lenient(row);
    boolean explained = row.text(5).isEmpty() || isFlaggedInvalid(row) || row.text(11).equals("X");
    if (measurement.value().isEmpty() && !explained) {
      throw row.malformed(Fault.Type.BAD_VALUE, 5, "expected a number, as OBX-2 is NM");
    }
    return measurement;
  }

  static Measurement lenient(Segment row) {
    OptionalDouble value =
        isFlaggedInvalid(row) ? OptionalDouble.empty() : Numbers.parse(row.text(5));
    OptionalDouble low = OptionalDouble.empty();
    OptionalDouble high = OptionalDouble.empty();
    String limits = row.text(7);
    Matcher range = RANGE.matcher(limits);
    if (range.matches()) {
      low = Numbers.parse(range.group(1));
      high = Numbers.parse(range.group(2));
    } else if (limits.startsWith(">")) {
      low = Numbers.parse(limits.substring(1).strip());
    } else if (limits.startsWith("<")) {
      high = Numbers.parse(limits.substring(1).strip());
    }
    return new Measurement(row.code(3), value, row.code(6), low, high);
  }
}
