package org.alarmgate.simulator;

import org.alarmgate.alarm.Kind;

/** The simulated events that take a number past its limit. */
public enum LimitScenario implements Script {
  DESATURATION(Kind.LIMIT_LOW, 16, 20, "the saturation fell, and went on falling"),
  HYPOTENSION(Kind.LIMIT_LOW, 14, 22, "the mean pressure sank to about 60 and stayed there"),
  AGITATION(Kind.LIMIT_HIGH, 18, 20, "the patient was restless, and the heart rose to about 127"),
  PROBE_HANDLED(Kind.LIMIT_LOW, 7, 7, "a nurse moved the SpO2 probe; the saturation was normal"),
  FLUSH(Kind.LIMIT_HIGH, 2, 4, "a nurse flushed the arterial line"),
  ZEROING(Kind.LIMIT_LOW, 3, 10, "a nurse opened the arterial line to air, to zero it");

  private final Kind kind;
  private final double leadSeconds;
  private final int alarmSeconds;
  private final String story;

  LimitScenario(Kind kind, double leadSeconds, int alarmSeconds, String story) {
    this.kind = kind;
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
    return scene() != Scene.STAFF_HANDLING;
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
      case DESATURATION, HYPOTENSION -> Scene.STILL;
      case AGITATION -> Scene.PATIENT_MOVING;
      case PROBE_HANDLED, FLUSH, ZEROING -> Scene.STAFF_HANDLING;
    };
  }
}
