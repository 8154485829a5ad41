package org.alarmgate.limits;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Motion;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.limits.Finding.Grade;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.EcgNetwork;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Waveform;

/**
 * Judges a limit alarm by its curves, its numerics and the camera. The verdicts are rules: they
 * carry no probability and are not clinically validated. Thread-safe.
 */
public final class LimitRules {
  public static final String MODEL = "limit-rules/1";

  /** Later signal is looked at in steps that the rules' windows cover, over the longest hold. */
  private static final Duration LOOK_EVERY = Duration.ofSeconds(10);

  private static final int MAX_LOOKS = 6;

  /** Channels come in blocks, so one may trail another by this much without being lost. */
  private static final Duration TRAILING = Duration.ofSeconds(2);

  private static final Duration FRESH = Duration.ofSeconds(6);

  private LimitRules() {}

  /** The first run loads classes for some 300 ms, a third of an alarm's deadline. This is one. */
  public static void warmUp(EcgNetwork network) {
    float[] pulse = new float[30 * 125];
    for (int i = 0; i < pulse.length; i++) {
      pulse[i] = (float) (70 + 50 * Math.pow(Math.sin(Math.PI * i / 100), 8));
    }
    Waveform pressure =
        new Waveform(new Channel(Channel.Type.ABP, "ABP"), Instant.EPOCH, 125, pulse);
    Measurement rate =
        new Measurement(
            Code.mdc(147842, ""),
            OptionalDouble.of(130),
            Code.NONE,
            OptionalDouble.empty(),
            OptionalDouble.of(120));
    Alarm alarm =
        new Alarm(
            new Origin("", "", Bed.NONE, Patient.UNKNOWN),
            new AlarmId("", false, ""),
            Kind.LIMIT_HIGH,
            Code.NONE,
            "",
            rate,
            Priority.LOW,
            Phase.START,
            AlarmState.ACTIVE,
            Optional.empty());
    var unused =
        assess(
            new LimitCase(
                alarm,
                Evidence.at(pressure.end(), List.of(pressure)),
                Readings.NONE,
                Optional.empty()),
            network);
  }

  public static Assessment assess(LimitCase limitCase, EcgNetwork network) {
    Optional<Breach> claim = Breach.of(limitCase.alarm());
    if (claim.isEmpty()) {
      return Assessment.unscored("not a limit alarm", MODEL);
    }
    Breach breach = claim.get();
    Instant alarmAt = limitCase.evidence().alarmAt();
    if (Double.isNaN(breach.value())) {
      // A reading from just before the alarm may still be inside the limit.
      double read = reading(breach, limitCase.readings(), alarmAt);
      breach = breach.beyond(read, breach.limit()) > 0 ? breach.withValue(read) : breach;
    }
    Finding finding = find(breach, limitCase, alarmAt, network);
    if (limitCase.evidence().until().isBefore(alarmAt)) {
      finding = Grade.BLIND.because("the signal stops short of the alarm");
    }
    Verdict verdict = verdict(finding, limitCase.motion());
    if (verdict == Verdict.LIKELY_FALSE || verdict == Verdict.UNCERTAIN) {
      Optional<Finding> later = graverSince(breach, limitCase, verdict, network);
      if (later.isPresent()) {
        Verdict graver =
            later.get().grade() == Grade.CONFIRMED ? Verdict.LIKELY_TRUE : Verdict.UNCERTAIN;
        return assessment(graver, "since the alarm, " + later.get().words());
      }
    }
    return assessment(verdict, finding.words() + scene(finding, limitCase.motion()));
  }

  private static Finding find(
      Breach breach, LimitCase limitCase, Instant moment, EcgNetwork network) {
    BedChannels bed = new BedChannels(limitCase.evidence().waveforms(), moment, network);
    Finding finding =
        switch (breach.parameter()) {
          case HEART_RATE, PULSE_RATE -> RateRule.judge(breach, bed);
          case SATURATION -> SaturationRule.judge(breach, bed, limitCase.readings());
          case SYSTOLIC, DIASTOLIC, MEAN -> ArterialRule.judge(breach, bed);
          case ICP, ICP_SYSTOLIC, ICP_DIASTOLIC -> IntracranialRule.judge(breach, bed);
          case OTHER -> Grade.BLIND.because("no rule for this parameter or its unit");
          default -> Grade.BLIND.because("no rule for %s", breach.parameter().words());
        };
    return Plausibility.weigh(breach, finding, bed);
  }

  /** The camera only tips a finding that the curves have all but made. */
  private static Verdict verdict(Finding finding, Optional<Motion> motion) {
    return switch (finding.grade()) {
      case BLIND -> Verdict.UNSCORED;
      case CONFIRMED -> Verdict.LIKELY_TRUE;
      case NORMAL, DOUBTFUL -> Verdict.UNCERTAIN;
      // A patient who moves alone may be in a fit or pulling at a line (Muroi et al., 2020).
      case ARTIFACT ->
          motion.equals(Optional.of(Motion.ORANGE)) ? Verdict.UNCERTAIN : Verdict.LIKELY_FALSE;
      case HANDLING ->
          motion.equals(Optional.of(Motion.GREEN)) ? Verdict.LIKELY_FALSE : Verdict.UNCERTAIN;
    };
  }

  /** What the camera saw, where that decided the verdict. */
  private static String scene(Finding finding, Optional<Motion> motion) {
    if (finding.grade() == Grade.HANDLING && motion.equals(Optional.of(Motion.GREEN))) {
      return "; motion at the bedside";
    }
    return finding.grade() == Grade.ARTIFACT && motion.equals(Optional.of(Motion.ORANGE))
        ? "; but the patient moves"
        : "";
  }

  /** The gravest finding in the signal after the alarm, if it is graver than the verdict. */
  private static Optional<Finding> graverSince(
      Breach breach, LimitCase limitCase, Verdict verdict, EcgNetwork network) {
    Instant moment = signalEnd(limitCase.evidence());
    Optional<Finding> doubt = Optional.empty();
    for (int look = 0; look < MAX_LOOKS && moment.isAfter(limitCase.evidence().alarmAt()); look++) {
      double read = reading(breach, limitCase.readings(), moment);
      Finding finding =
          find(Double.isNaN(read) ? breach : breach.later(read), limitCase, moment, network);
      if (finding.grade() == Grade.CONFIRMED) {
        return Optional.of(finding);
      }
      if (doubt.isEmpty() && finding.grade() == Grade.DOUBTFUL) {
        doubt = Optional.of(finding);
      } else if (doubt.isEmpty() && finding.grade() == Grade.BLIND) {
        doubt = Optional.of(Grade.BLIND.because("the curve has been lost"));
      }
      moment = moment.minus(LOOK_EVERY);
    }
    return doubt.filter(finding -> verdict == Verdict.LIKELY_FALSE);
  }

  /** The last moment, up to {@code until}, that every channel which still flows has reached. */
  private static Instant signalEnd(Evidence evidence) {
    return evidence.waveforms().stream()
        .filter(wave -> wave.rateHz() >= 1)
        .map(Waveform::end)
        .filter(end -> end.isBefore(evidence.until()))
        .filter(end -> !end.isBefore(evidence.until().minus(TRAILING)))
        .min(Comparator.naturalOrder())
        .orElse(evidence.until());
  }

  /** The parameter's reading at a moment; NaN if there is no fresh one. */
  private static double reading(Breach breach, Readings readings, Instant moment) {
    Map.Entry<Instant, Double> last = breach.series(readings).floorEntry(moment);
    return last == null
            || last.getKey().isBefore(moment.minus(FRESH))
            || !Double.isFinite(last.getValue())
        ? Double.NaN
        : breach.factor() * last.getValue();
  }

  private static Assessment assessment(Verdict verdict, String reason) {
    return new Assessment(verdict, OptionalDouble.empty(), reason, MODEL);
  }
}
