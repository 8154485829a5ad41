package org.alarmgate.alarm;

import java.util.Comparator;

/** What an alarm is about, as far as scoring and policy tell alarms apart. */
public enum Kind {
  ASYSTOLE,
  EXTREME_BRADYCARDIA,
  EXTREME_TACHYCARDIA,
  VENTRICULAR_TACHYCARDIA,
  VENTRICULAR_FIBRILLATION,
  LIMIT_HIGH,
  LIMIT_LOW,
  TECHNICAL,
  OTHER;

  /** The least grave first. */
  public static final Comparator<Kind> BY_GRAVITY = Comparator.comparingInt(Kind::gravity);

  private int gravity() {
    return switch (this) {
      case ASYSTOLE -> 7;
      case VENTRICULAR_FIBRILLATION -> 6;
      case VENTRICULAR_TACHYCARDIA -> 5;
      case EXTREME_BRADYCARDIA -> 4;
      case EXTREME_TACHYCARDIA -> 3;
      case LIMIT_HIGH, LIMIT_LOW -> 2;
      case OTHER -> 1;
      case TECHNICAL -> 0;
    };
  }

  /** One of the five life-threatening arrhythmias that a model scores. */
  public boolean isArrhythmia() {
    return compareTo(VENTRICULAR_FIBRILLATION) <= 0;
  }

  public boolean isLimit() {
    return this == LIMIT_HIGH || this == LIMIT_LOW;
  }

  @Override
  public String toString() {
    return Words.of(this);
  }
}
