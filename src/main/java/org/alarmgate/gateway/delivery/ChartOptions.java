package org.alarmgate.gateway.delivery;

import java.time.ZoneId;
import java.time.ZoneOffset;
import org.alarmgate.alarm.Words;

/**
 * How an alarm is written for a patient's chart.
 *
 * @param identifierType the type of PID-3 that the EHR knows its patients by
 * @param zone of the times on a strip
 */
public record ChartOptions(Strip strip, String identifierType, ZoneId zone) {
  public static final ChartOptions DEFAULT = new ChartOptions(Strip.DATA, "MR", ZoneOffset.UTC);

  /** In which form the waveforms go along. */
  public enum Strip {
    DATA,
    PDF,
    BOTH,
    NONE;

    public boolean hasData() {
      return this == DATA || this == BOTH;
    }

    public boolean hasPdf() {
      return this == PDF || this == BOTH;
    }

    @Override
    public String toString() {
      return Words.of(this);
    }
  }
}
