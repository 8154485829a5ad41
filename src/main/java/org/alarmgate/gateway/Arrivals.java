package org.alarmgate.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Clock;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Item;
import org.alarmgate.hl7.Pcd04Writer;

/**
 * Makes the {@link Arrival}s of one message, on the thread that read it. They have not yet been
 * {@link #seen}.
 */
final class Arrivals {
  private static final Code HEART_RATE = Code.mdc(147842, "MDC_ECG_HEART_RATE");
  private static final Code PER_MINUTE = Code.mdc(264864, "MDC_DIM_BEAT_PER_MIN");
  private static final Duration NUMERIC_MAX_AGE = Duration.ofSeconds(2);

  private final Workbench bench;
  private final Source source;
  private final long nanos;
  private String sourceId = "";
  private int made;

  Arrivals(Workbench bench, Source source, long nanos) {
    this.bench = bench;
    this.source = source;
    this.nanos = nanos;
  }

  /** An alarm that the gateway has derived or raised itself. */
  static Arrival made(Alarm alarm, BedView view, Clock clock, long nanos) {
    Item.AlarmReport report =
        new Item.AlarmReport(alarm, Optional.empty(), List.of(), Optional.empty());
    return new Arrival(
        report,
        Pcd04Writer.write(alarm, Ids.fresh(), OffsetDateTime.now(clock)),
        true,
        view,
        clock.instant(),
        nanos);
  }

  Arrival of(Item.AlarmReport read) {
    Alarm alarm = read.alarm().with(bench.census().placed(read.origin()), read.alarm().source());
    Item.AlarmReport report =
        new Item.AlarmReport(alarm, read.sentAt(), read.attached(), read.doubt());
    return new Arrival(
        report,
        source.isHl7() ? source.message() : pcd04(alarm),
        true,
        BedView.EMPTY,
        bench.clock().instant(),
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
        bench.clock().instant(),
        nanos);
  }

  /** An arrival with what its bed's history showed when it came. */
  static Arrival seen(Workbench bench, Arrival arrival, BedView history) {
    Alarm alarm = arrival.alarm();
    BedView view = vetted(bench.census(), alarm.origin(), history);
    return arrival.with(view.doubt().isPresent() ? alarm : withHeartRate(bench, alarm), view);
  }

  static BedView vetted(Census census, Origin origin, BedView view) {
    return census.patientIn(origin.bed()).contradicts(origin.patient())
        ? BedView.doubtful("the monitor's patient is not the one admitted to this bed", view.stay())
        : view;
  }

  /** The same body gives the same bytes, so that a resend is known as one. */
  private byte[] pcd04(Alarm alarm) {
    if (alarm.time().isEmpty()) {
      return Pcd04Writer.write(alarm, Ids.fresh(), OffsetDateTime.now(bench.clock()));
    }
    sourceId = sourceId.isEmpty() ? Ids.of(source.message()) : sourceId;
    return Pcd04Writer.write(
        alarm, Ids.of((sourceId + ++made).getBytes(UTF_8)), alarm.time().get());
  }

  /** Gives the record of an arrhythmia the monitor's own heart rate, where the alarm lacks it. */
  private static Alarm withHeartRate(Workbench bench, Alarm alarm) {
    if (!alarm.kind().isArrhythmia()
        || alarm.source().value().isPresent()
        || alarm.time().isEmpty()) {
      return alarm;
    }
    OptionalDouble rate =
        bench
            .histories()
            .numeric(alarm.origin(), HEART_RATE, alarm.time().get().toInstant(), NUMERIC_MAX_AGE);
    return rate.isEmpty()
        ? alarm
        : alarm.with(
            alarm.origin(),
            new Measurement(
                HEART_RATE, rate, PER_MINUTE, OptionalDouble.empty(), OptionalDouble.empty()));
  }
}
