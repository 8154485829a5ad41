package org.alarmgate.gateway;

import java.time.Instant;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Item;

/**
 * An alarm message as intake hands it on.
 *
 * @param message the PCD-04 to send on
 * @param readable false when {@code report} is only a stand-in for a message that goes on as it
 *     came
 * @param view the bed's history at the moment it came, without the attached waveforms
 * @param nanos when it came, on the monotonic clock
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record Arrival(
    Item.AlarmReport report,
    byte[] message,
    boolean readable,
    BedView view,
    Instant at,
    long nanos) {
  Alarm alarm() {
    return report.alarm();
  }
}
