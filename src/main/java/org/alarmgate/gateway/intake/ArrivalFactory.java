package org.alarmgate.gateway.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Clock;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.hl7.encode.Pcd04Writer;

/**
 * Makes the {@link Arrival}s of one message, on the thread that read it. They do not yet have their
 * bed's signal.
 */
final class ArrivalFactory {

  private final Census census;
  private final Clock clock;
  private final MessageSource source;
  private final long nanos;
  private String sourceId = "";
  private int made;

  ArrivalFactory(Census census, Clock clock, MessageSource source, long nanos) {
    this.census = census;
    this.clock = clock;
    this.source = source;
    this.nanos = nanos;
  }

  Arrival of(Item.AlarmReport read) {
    Alarm alarm = read.alarm().with(census.placed(read.origin()), read.alarm().source());
    Item.AlarmReport report =
        new Item.AlarmReport(alarm, read.sentAt(), read.attached(), read.unscoredReason());
    return new Arrival(
        report,
        source.isHl7() ? source.message() : pcd04(alarm),
        true,
        BedView.EMPTY,
        clock.instant(),
        nanos);
  }

  /**
   * HL7 goes on as it came (S2). Nurse call could make nothing of other bytes, so it gets a
   * stand-in.
   */
  Arrival of(Item.UnreadableAlarm unreadable) {
    Alarm alarm =
        new Alarm(
            unreadable.origin(),
            new AlarmId("", false, ""),
            Kind.OTHER,
            Mdc.UNSPECIFIED_EVENT,
            "Unreadable alarm",
            Measurement.NONE,
            Priority.NONE,
            Phase.START_ONLY,
            AlarmState.ACTIVE,
            Optional.empty());
    Item.AlarmReport report =
        new Item.AlarmReport(
            alarm, Optional.empty(), List.of(), Optional.of("the message could not be read"));
    return new Arrival(
        report,
        source.isHl7() ? source.message() : pcd04(alarm),
        !source.isHl7(),
        BedView.EMPTY,
        clock.instant(),
        nanos);
  }

  /** The same body gives the same bytes, so that a resend is known as one. */
  private byte[] pcd04(Alarm alarm) {
    if (alarm.time().isEmpty()) {
      return Pcd04Writer.write(alarm, MessageIds.random(), OffsetDateTime.now(clock));
    }
    sourceId = sourceId.isEmpty() ? MessageIds.of(source.message()) : sourceId;
    return Pcd04Writer.write(
        alarm, MessageIds.of((sourceId + ++made).getBytes(UTF_8)), alarm.time().get());
  }
}
