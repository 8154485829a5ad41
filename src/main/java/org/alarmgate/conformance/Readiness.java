package org.alarmgate.conformance;

import java.util.List;
import org.alarmgate.alarm.Words;
import org.alarmgate.gateway.runtime.BedMeters;

/**
 * Whether a gateway could score a feed's arrhythmia alarms.
 *
 * @param alarms the arrhythmia alarms that began in the feed
 * @param scorable those of them that had what scoring needs
 * @param missing what the others lacked, or what the feed has yet to show
 * @param beds the lags and the scorable share of each
 */
public record Readiness(
    Verdict verdict,
    long alarms,
    long scorable,
    List<String> missing,
    List<BedMeters.Figures> beds) {

  /** A feed with waveforms but no arrhythmia alarm is unproven. */
  public enum Verdict {
    READY,
    PARTLY_READY,
    NOT_READY,
    UNPROVEN;

    @Override
    public String toString() {
      return Words.of(this).replace('-', ' ');
    }
  }
}
