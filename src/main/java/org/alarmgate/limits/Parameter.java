package org.alarmgate.limits;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Mdc;

/** What a limit alarm is about. Pressures are in mmHg and rates per minute. */
enum Parameter {
  HEART_RATE("heart rate", "hr|heart rate", 147842),
  PULSE_RATE("pulse rate", "pr|pulse|pulse rate", 149530, 149538, 149522, 149514),
  SATURATION("saturation", "spo2|desat", 150456),
  SYSTOLIC("systolic pressure", "(abp|art)[ -]?s(ys)?", 150037, 150033, 150649),
  DIASTOLIC("diastolic pressure", "(abp|art)[ -]?d(ia)?", 150038, 150034, 150650),
  MEAN("mean pressure", "(abp|art)[ -]?m(ean)?", 150039, 150035, 150651),
  ICP("intracranial pressure", "icp([ -]?m(ean)?)?", 153611, 153608),
  ICP_SYSTOLIC("peak intracranial pressure", "icp[ -]?s(ys)?", 153609),
  ICP_DIASTOLIC("trough intracranial pressure", "icp[ -]?d(ia)?", 153610),
  CUFF_SYSTOLIC("systolic cuff pressure", "ni?bp[ -]?s(ys)?", 150021, 150301),
  CUFF_DIASTOLIC("diastolic cuff pressure", "ni?bp[ -]?d(ia)?", 150022, 150302),
  CUFF_MEAN("mean cuff pressure", "ni?bp[ -]?m(ean)?", 150023, 150303),
  BREATHING("breathing rate", "rr|resp", 151562, 151554, 151578, 151570, 151594),
  TEMPERATURE("temperature", "temp", 150344),
  OTHER("the value", "(?!)");

  /** All that may follow the label in a monitor's text: "pulse pressure low" is not the pulse. */
  private static final String TAIL = "( +(too|high|low|hi|lo))*[ \\d.<>%]*";

  private final String words;
  private final Pattern text;

  @SuppressWarnings("ImmutableEnumChecker") // Stream.toList gives an unmodifiable list.
  private final List<Integer> codes;

  Parameter(String words, String label, int... codes) {
    this.words = words;
    this.text = Pattern.compile("[* ]*(" + label + ")" + TAIL, Pattern.CASE_INSENSITIVE);
    this.codes = Arrays.stream(codes).boxed().toList();
  }

  /** The source's MDC number decides. Without one the event does, and then the monitor's text. */
  static Parameter of(Alarm alarm) {
    int number = Mdc.number(alarm.source().code());
    // Partition 2 holds the measurements; another number names a subsystem, or nothing.
    if (number >> 16 == 2) {
      return find(parameter -> parameter.codes.contains(number));
    }
    return switch (Mdc.standard(alarm.event()).map(Mdc::number).orElse(0)) {
      case 199764, 199768 -> HEART_RATE;
      case 199854 -> SATURATION;
      default ->
          alarm.text().length() > 60 ? OTHER : find(p -> p.text.matcher(alarm.text()).matches());
    };
  }

  private static Parameter find(Predicate<Parameter> test) {
    return Arrays.stream(values()).filter(test).findFirst().orElse(OTHER);
  }

  String words() {
    return words;
  }

  List<Integer> codes() {
    return codes;
  }

  boolean isIntracranial() {
    return this == ICP || this == ICP_SYSTOLIC || this == ICP_DIASTOLIC;
  }

  boolean isBloodPressure() {
    return switch (this) {
      case SYSTOLIC, DIASTOLIC, MEAN, CUFF_SYSTOLIC, CUFF_DIASTOLIC, CUFF_MEAN -> true;
      default -> false;
    };
  }
}
