package org.alarmgate.gateway;

import java.time.Instant;
import java.util.Optional;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Item;
import org.alarmgate.ledger.Postmark;

/**
 * An alarm message as intake hands it on.
 *
 * @param message the PCD-04 to send on
 * @param readable false when {@code report} is only a stand-in for a message that goes on as it
 *     came
 * @param view the bed's history at the moment it came, without the attached waveforms
 * @param nanos when it came, on the monotonic clock
 * @param postmark of its letter, in a cluster
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record Arrival(
    Item.AlarmReport report,
    byte[] message,
    boolean readable,
    BedView view,
    Instant at,
    long nanos,
    Optional<Postmark> postmark) {
  Arrival(
      Item.AlarmReport report,
      byte[] message,
      boolean readable,
      BedView view,
      Instant at,
      long nanos) {
    this(report, message, readable, view, at, nanos, Optional.empty());
  }

  Alarm alarm() {
    return report.alarm();
  }

  Arrival with(Alarm alarm, BedView seen) {
    return new Arrival(
        new Item.AlarmReport(alarm, report.sentAt(), report.attached(), report.doubt()),
        message,
        readable,
        seen,
        at,
        nanos,
        postmark);
  }

  /** It may then be neither scored nor held (S2). */
  Arrival doubted(String why) {
    return new Arrival(
        new Item.AlarmReport(
            alarm(), report.sentAt(), report.attached(), report.doubt().or(() -> Optional.of(why))),
        message,
        readable,
        view,
        at,
        nanos,
        postmark);
  }
}
