package org.alarmgate.gateway.intake;

import java.time.Duration;
import java.util.OptionalDouble;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Histories;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Mismatch;
import org.alarmgate.feed.Motions;
import org.alarmgate.gateway.lifecycle.Arrival;

/** Who is in each bed, and its recent signal. Thread-safe. */
public final class Beds {
  private static final Code HEART_RATE = Code.mdc(147842, "MDC_ECG_HEART_RATE");
  private static final Code PER_MINUTE = Code.mdc(264864, "MDC_DIM_BEAT_PER_MIN");
  private static final Duration NUMERIC_MAX_AGE = Duration.ofSeconds(2);

  private final Census census = new Census();
  private final Histories histories = new Histories();
  private final MonitoredBeds monitored = new MonitoredBeds();

  public MonitoredBeds monitored() {
    return monitored;
  }

  public Census census() {
    return census;
  }

  public Histories histories() {
    return histories;
  }

  /**
   * Adds a wave or a numeric to the histories. Only FHIR can link signal to an alarm without a bed.
   */
  public void keep(Item item, boolean isHl7, long nanos) {
    if (item instanceof Item.Wave wave) {
      if (isHl7) {
        histories.add(wave, nanos);
      } else {
        histories.addUnplaced(wave, nanos);
      }
    } else if (item instanceof Item.Numeric numeric) {
      if (Motions.isMotion(numeric.measurement().code())) {
        histories.motions().add(numeric, nanos);
      } else {
        histories.add(numeric, nanos);
      }
    }
  }

  /** An arrival with what its bed's history showed when it came. */
  public Arrival withSignal(Arrival arrival, BedView history) {
    Alarm alarm = arrival.alarm();
    BedView view = checkedAgainstCensus(alarm.origin(), history);
    return arrival.with(view.mismatch().isPresent() ? alarm : withHeartRate(alarm), view);
  }

  BedView checkedAgainstCensus(Origin origin, BedView view) {
    return census.patientIn(origin.bed()).contradicts(origin.patient())
        ? BedView.unusable(Mismatch.NOT_ADMITTED, view.stay())
        : view;
  }

  /** Gives the record of an arrhythmia the monitor's own heart rate, where the alarm lacks it. */
  private Alarm withHeartRate(Alarm alarm) {
    if (!alarm.kind().isArrhythmia()
        || alarm.source().value().isPresent()
        || alarm.time().isEmpty()) {
      return alarm;
    }
    OptionalDouble rate =
        histories.numeric(
            alarm.origin(), HEART_RATE, alarm.time().get().toInstant(), NUMERIC_MAX_AGE);
    return rate.isEmpty()
        ? alarm
        : alarm.with(
            alarm.origin(),
            new Measurement(
                HEART_RATE, rate, PER_MINUTE, OptionalDouble.empty(), OptionalDouble.empty()));
  }
}
