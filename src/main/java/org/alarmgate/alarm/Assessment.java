package org.alarmgate.alarm;

import java.util.OptionalDouble;

/**
 * The judgement of one alarm.
 *
 * @param probability that the alarm is true; empty when unscored, and for the rules of limit alarms
 * @param reason the evidence, or why there is none, as a lower-case phrase that fits a pager
 * @param model name and version of the model in use, as {@code name/version}
 * @param isFault whether it is unscored because the model failed or was late; this is not stored
 * @param pulseLag in seconds, by which the bed's pulse was found to follow its ECG; this is not
 *     stored either
 */
public record Assessment(
    Verdict verdict,
    OptionalDouble probability,
    String reason,
    String model,
    boolean isFault,
    OptionalDouble pulseLag) {
  public Assessment(Verdict verdict, OptionalDouble probability, String reason, String model) {
    this(verdict, probability, reason, model, false, OptionalDouble.empty());
  }

  public static Assessment fault(String reason, String model) {
    return new Assessment(
        Verdict.UNSCORED, OptionalDouble.empty(), reason, model, true, OptionalDouble.empty());
  }

  public static Assessment modelFailed(String model) {
    return fault("the model failed", model);
  }

  public static Assessment unscored(String reason, String model) {
    return new Assessment(Verdict.UNSCORED, OptionalDouble.empty(), reason, model);
  }

  public Assessment withPulseLag(OptionalDouble seconds) {
    return new Assessment(verdict, probability, reason, model, isFault, seconds);
  }

  /** The line for a pager: {@code Likely false (3%): pleth shows a regular pulse at 78}. */
  public String summary() {
    return headline() + ": " + reason;
  }

  /** Its start: {@code Likely false (3%)}. */
  public String headline() {
    String words = verdict.toString().replace('-', ' ');
    String head = Character.toUpperCase(words.charAt(0)) + words.substring(1);
    if (probability.isEmpty()) {
      return head;
    }
    // Neither 0% nor 100%: no model is that sure.
    long percent = Math.max(1, Math.min(99, Math.round(100 * probability.getAsDouble())));
    return head + " (" + percent + "%)";
  }

  /** Whether this one says more strongly than {@code other} that the alarm is true. */
  public boolean isGraverThan(Assessment other) {
    return verdict.compareTo(other.verdict) > 0
        || (verdict == other.verdict && probability.orElse(0) > other.probability.orElse(0));
  }
}
