package org.alarmgate.signal;

import java.time.Duration;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;

/** Judges alarms by their waveforms. Safe to call from several threads. */
public interface Scorer {
  /** Name and version, as {@code name/version}. */
  String model();

  /**
   * The verdict on an alarm: {@code unscored}, with the reason, for a kind it does not know or for
   * signal that is missing, unusable or stops too far short of the alarm to show anything but that
   * it is true (S2, S3). Signal after the alarm can raise the probability and never lowers it.
   */
  Assessment assess(Kind kind, Evidence evidence);

  /** How much signal before an alarm it reads. */
  default Duration history() {
    return Evidence.HISTORY;
  }
}
