package org.alarmgate.gateway.lifecycle;

import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.hl7.encode.Pcd04Writer;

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
public record Arrival(
    Item.AlarmReport report,
    byte[] message,
    boolean readable,
    BedView view,
    Instant at,
    long nanos) {
  /** An alarm that the gateway has derived or raised itself. */
  public static Arrival generated(Alarm alarm, BedView view, Clock clock, long nanos) {
    return new Arrival(
        new Item.AlarmReport(alarm, Optional.empty(), List.of(), Optional.empty()),
        Pcd04Writer.write(alarm, MessageIds.random(), OffsetDateTime.now(clock)),
        true,
        view,
        clock.instant(),
        nanos);
  }

  public Alarm alarm() {
    return report.alarm();
  }

  public Arrival with(Alarm alarm, BedView seen) {
    return new Arrival(
        new Item.AlarmReport(alarm, report.sentAt(), report.attached(), report.unscoredReason()),
        message,
        readable,
        seen,
        at,
        nanos);
  }

  /** It may then be neither scored nor held (S2). An earlier reason stays. */
  public Arrival unscored(String reason) {
    return new Arrival(
        new Item.AlarmReport(
            alarm(),
            report.sentAt(),
            report.attached(),
            report.unscoredReason().or(() -> Optional.of(reason))),
        message,
        readable,
        view,
        at,
        nanos);
  }
}
