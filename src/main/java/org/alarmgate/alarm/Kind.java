package org.alarmgate.alarm;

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
