package org.alarmgate.conformance.check;

import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Bed;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Histories;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.runtime.BedMeters;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Evidence;

/** Measures each bed's lags as the gateway would, from the last minutes of its signal. */
final class BedLags {
  /** A feed of many beds keeps less of each. */
  private static final long MAX_BYTES = 32L << 20;

  private final Histories histories = new Histories(MAX_BYTES);
  private final BedMeters meters = new BedMeters(new CompositeMeterRegistry());

  void add(Item.Wave wave) {
    histories.add(wave, 0);
  }

  /** Takes an arrhythmia alarm as it comes. */
  void measure(Item.AlarmReport report) {
    Alarm alarm = report.alarm();
    BedView view = histories.view(alarm.origin(), 0).with(report.attached());
    if (alarm.time().isEmpty() || view.newest().isEmpty()) {
      return;
    }
    Instant at = alarm.time().get().toInstant();
    Bed bed = alarm.origin().bed();
    meters.signalLag(bed, Duration.between(view.newest().get(), at));
    if (view.tracks().size() > 1) {
      Evidence evidence =
          Evidence.at(at, view.waveforms(at.minus(SignalAnalysis.RHYTHM_HISTORY), at));
      SignalAnalysis.of(alarm.kind(), evidence, OnnxEcgNetwork.first())
          .pulseLag()
          .ifPresent(lag -> meters.pulseLag(bed, lag));
    }
  }

  void judged(Bed bed, boolean scorable) {
    meters.decided(bed, scorable);
  }

  List<BedMeters.Figures> all() {
    return meters.all();
  }
}
