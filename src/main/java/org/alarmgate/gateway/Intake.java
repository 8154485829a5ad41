package org.alarmgate.gateway;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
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
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes what a message said, in any format: signal goes into the histories on the caller's thread,
 * and alarms to the desk. Never blocks.
 */
final class Intake {
  private static final Logger LOG = LoggerFactory.getLogger(Intake.class);
  private static final Code HEART_RATE = Code.mdc(147842, "MDC_ECG_HEART_RATE");
  private static final Code PER_MINUTE = Code.mdc(264864, "MDC_DIM_BEAT_PER_MIN");
  private static final Duration NUMERIC_MAX_AGE = Duration.ofSeconds(2);

  private final Workbench bench;
  private final Desk desk;
  private final BooleanSupplier hasDestination;

  Intake(Workbench bench, Desk desk, BooleanSupplier hasDestination) {
    this.bench = bench;
    this.desk = desk;
    this.hasDestination = hasDestination;
  }

  /**
   * Completes once every alarm among the items is on disk (S1).
   *
   * @param message the bytes that they were read from
   * @return why the message must be refused, if it must
   */
  CompletableFuture<Optional<Fault>> take(List<Item> items, byte[] message) {
    long nanos = bench.loop().nanos();
    List<Arrival> arrivals = new ArrayList<>();
    Set<String> types = new HashSet<>();
    for (Item item : items) {
      if (item instanceof Item.Wave wave) {
        types.add("waveform");
        bench.histories().add(wave, nanos);
      } else if (item instanceof Item.Numeric numeric) {
        types.add("numerics");
        bench.histories().add(numeric, nanos);
      } else if (item instanceof Item.AlarmReport report) {
        types.add("alarm");
        // The view is taken here, before the sender's next message can change the history.
        BedView view = bench.histories().viewForNew(report.origin(), nanos);
        arrivals.add(
            new Arrival(
                withHeartRate(report, view), message, true, view, bench.clock().instant(), nanos));
      } else if (item instanceof Item.UnreadableAlarm) {
        types.add("unreadable-alarm");
        arrivals.add(
            new Arrival(
                standIn(item.origin()),
                message,
                false,
                BedView.EMPTY,
                bench.clock().instant(),
                nanos));
      } else if (item instanceof Item.KeepAlive keepAlive) {
        types.add("keep-alive");
        bench.loop().execute(() -> desk.take(keepAlive));
      } else {
        types.add("unrecognised");
      }
    }
    types.forEach(bench.meters()::received);
    return arrivals.isEmpty()
        ? CompletableFuture.completedFuture(Optional.empty())
        : store(arrivals);
  }

  private CompletableFuture<Optional<Fault>> store(List<Arrival> arrivals) {
    if (!hasDestination.getAsBoolean()) {
      return CompletableFuture.completedFuture(
          Optional.of(Fault.of(Fault.Type.INTERNAL, "the gateway has no destination for alarms")));
    }
    CompletableFuture<Optional<Fault>> stored = new CompletableFuture<>();
    bench
        .loop()
        .execute(
            () -> {
              try {
                arrivals.forEach(desk::take);
                stored.complete(Optional.empty());
              } catch (RuntimeException e) {
                LOG.error("Refusing an alarm: {}", Failures.describe(e));
                stored.complete(
                    Optional.of(
                        Fault.of(
                            Fault.Type.INTERNAL, "the alarm could not be stored; send it again")));
              }
            });
    return stored;
  }

  /** Gives the record of an arrhythmia the monitor's own heart rate, where the alarm lacks it. */
  private Item.AlarmReport withHeartRate(Item.AlarmReport report, BedView view) {
    Alarm a = report.alarm();
    if (!a.kind().isArrhythmia()
        || a.source().value().isPresent()
        || a.time().isEmpty()
        || view.doubt().isPresent()) {
      return report;
    }
    OptionalDouble rate =
        bench
            .histories()
            .numeric(a.origin(), HEART_RATE, a.time().get().toInstant(), NUMERIC_MAX_AGE);
    if (rate.isEmpty()) {
      return report;
    }
    Measurement source =
        new Measurement(
            HEART_RATE, rate, PER_MINUTE, OptionalDouble.empty(), OptionalDouble.empty());
    Alarm alarm =
        new Alarm(
            a.origin(),
            a.id(),
            a.kind(),
            a.event(),
            a.text(),
            source,
            a.priority(),
            a.phase(),
            a.state(),
            a.time());
    return new Item.AlarmReport(alarm, report.sentAt(), report.attached(), report.doubt());
  }

  /** What the ledger and the EHR are told of an alarm that could not be read. */
  private static Item.AlarmReport standIn(Origin origin) {
    Alarm alarm =
        new Alarm(
            origin,
            new AlarmId("", false, ""),
            Kind.OTHER,
            Mdc.UNSPECIFIED_EVENT,
            "Unreadable alarm",
            Measurement.NONE,
            Priority.NONE,
            Phase.START_ONLY,
            AlarmState.ACTIVE,
            Optional.empty());
    return new Item.AlarmReport(
        alarm, Optional.empty(), List.of(), Optional.of("the message could not be read"));
  }
}
