package org.alarmgate.simulator;

import org.alarmgate.alarm.Kind;

/**
 * The simulated arrhythmias, and the faults in the ECG that look like them. The lead times follow
 * the PhysioNet/CinC Challenge 2015 definitions: asystole is 4 s without a beat, extreme
 * bradycardia 5 beats under 40, extreme tachycardia 17 beats over 140, VT 5 ventricular beats over
 * 100, and fibrillation lasts 4 s.
 */
public enum Scenario implements Script {
  VENTRICULAR_TACHYCARDIA(
      Kind.VENTRICULAR_TACHYCARDIA, 172, 3.5, 16, "ventricular tachycardia; the pressure falls"),
  VENTRICULAR_FIBRILLATION(
      Kind.VENTRICULAR_FIBRILLATION, 0, 5, 25, "ventricular fibrillation; there is no pulse"),
  ASYSTOLE(Kind.ASYSTOLE, 0, 4.5, 14, "the heart stopped"),
  BRADYCARDIA(Kind.EXTREME_BRADYCARDIA, 31, 11, 20, "the heart slowed to about 30"),
  TACHYCARDIA(Kind.EXTREME_TACHYCARDIA, 168, 7.5, 22, "the heart raced at about 170"),
  ELECTRODE_MOTION(
      Kind.VENTRICULAR_TACHYCARDIA, 190, 6, 24, "the patient moved and shook the electrodes"),
  TAPPING(Kind.VENTRICULAR_TACHYCARDIA, 205, 4, 4, "someone tapped an electrode for a few seconds"),
  LOOSE_LEAD(Kind.ASYSTOLE, 0, 5, 12, "an ECG lead came loose; the heart beat on"),
  LOW_AMPLITUDE(
      Kind.EXTREME_BRADYCARDIA, 34, 12, 17, "the ECG shrank and the monitor missed beats"),
  LEAD_OFF(Kind.TECHNICAL, 0, 2, 15, "the ECG cable was unplugged");

  private final Kind kind;
  private final double shownRate;
  private final double leadSeconds;
  private final int alarmSeconds;
  private final String story;

  Scenario(Kind kind, double shownRate, double leadSeconds, int alarmSeconds, String story) {
    this.kind = kind;
    this.shownRate = shownRate;
    this.leadSeconds = leadSeconds;
    this.alarmSeconds = alarmSeconds;
    this.story = story;
  }

  @Override
  public Kind kind() {
    return kind;
  }

  @Override
  public boolean isTrueAlarm() {
    return compareTo(TACHYCARDIA) <= 0 || this == LEAD_OFF;
  }

  /** The heart rate that the monitor counts, rightly or not, per minute. */
  double shownRate() {
    return shownRate;
  }

  @Override
  public double leadSeconds() {
    return leadSeconds;
  }

  @Override
  public int alarmSeconds() {
    return alarmSeconds;
  }

  @Override
  public String story() {
    return story;
  }

  @Override
  public Scene scene() {
    return switch (this) {
      case ELECTRODE_MOTION -> Scene.PATIENT_MOVING;
      case TAPPING, LEAD_OFF -> Scene.STAFF_HANDLING;
      default -> Scene.STILL;
    };
  }
}
