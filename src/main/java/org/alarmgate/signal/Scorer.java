package org.alarmgate.signal;

import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;

/** Judges alarms by their waveforms. Safe to call from several threads. */
public interface Scorer {
  /** Name and version, as {@code name/version}. */
  String model();

  /**
   * The verdict on an alarm: {@code unscored}, with the reason, for a kind it does not know or for
   * signal that is missing, unusable or stops short of the alarm (S2, S3). Signal after the alarm
   * can raise the probability and never lowers it.
   */
  Assessment assess(Kind kind, Evidence evidence);
}
