package org.alarmgate.gateway.lifecycle;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Motion;
import org.alarmgate.feed.BedView;
import org.alarmgate.limits.LimitCase;
import org.alarmgate.limits.LimitRules;
import org.alarmgate.limits.Readings;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;

/**
 * All that one verdict is made from. It is taken on the event loop and read on a scoring thread.
 *
 * @param at the moment to judge
 * @param until the end of the signal that counts
 * @param readings the bed's numerics, for a limit alarm
 */
record ScoringJob(
    Alarm alarm,
    BedView view,
    Instant at,
    Instant until,
    Supplier<Readings> readings,
    Optional<Motion> motion) {
  Evidence evidence() {
    return evidence(Evidence.HISTORY);
  }

  private Evidence evidence(Duration history) {
    return new Evidence(at, until, view.waveforms(at.minus(history), until));
  }

  Assessment assess(Scorer model) {
    return alarm.kind().isLimit()
        ? LimitRules.assess(
            new LimitCase(alarm, evidence(), readings.get(), motion), OnnxEcgNetwork.first())
        : model.assess(alarm.kind(), evidence(model.history()));
  }
}
