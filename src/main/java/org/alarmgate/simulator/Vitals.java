package org.alarmgate.simulator;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.signal.Units;
import org.alarmgate.wfdb.Signal;

/** The numbers on a simulated monitor's screen. */
final class Vitals {
  private static final Code HEART_RATE = Code.mdc(147842, "MDC_ECG_HEART_RATE");
  private static final Code SATURATION = Code.mdc(150456, "MDC_PULS_OXIM_SAT_O2");
  private static final Code PULSE = Code.mdc(149530, "MDC_PULS_OXIM_PULS_RATE");
  private static final Code SYSTOLIC = Code.mdc(150037, "MDC_PRESS_BLD_ART_ABP_SYS");
  private static final Code DIASTOLIC = Code.mdc(150038, "MDC_PRESS_BLD_ART_ABP_DIA");
  private static final Code MEAN = Code.mdc(150039, "MDC_PRESS_BLD_ART_ABP_MEAN");
  private static final Code PER_MINUTE = Code.mdc(264864, "MDC_DIM_BEAT_PER_MIN");
  private static final Code PERCENT = Code.mdc(262688, "MDC_DIM_PERCENT");

  private static final double NONE = Double.NaN;

  /** How long a monitor averages, and so how far its numbers lag. */
  private static final int WINDOW_SECONDS = 2;

  private final Heart heart;
  private final Episode episode;
  private final Signal pressure;

  Vitals(Heart heart, Episode episode, Signal pressure) {
    this.heart = heart;
    this.episode = episode;
    this.pressure = pressure;
  }

  /** The name on the screen of a number that can raise a limit alarm. */
  static Optional<String> label(Code code) {
    return Optional.ofNullable(
        Map.of(HEART_RATE, "Heart rate", SATURATION, "SpO2", SYSTOLIC, "ABP sys", MEAN, "ABP mean")
            .get(code));
  }

  List<Measurement> at(int second) {
    boolean pulseless =
        shows(second)
            && (episode.scenario() == Scenario.ASYSTOLE
                || episode.scenario() == Scenario.VENTRICULAR_FIBRILLATION);
    int end = (int) Math.min(pressure.samples().length, second * pressure.rateHz());
    DoubleSummaryStatistics recent =
        IntStream.range(Math.max(0, end - (int) (WINDOW_SECONDS * pressure.rateHz())), end)
            .mapToDouble(i -> pressure.samples()[i])
            .summaryStatistics();
    return List.of(
        reading(HEART_RATE, heartRate(second), PER_MINUTE, 50, 120),
        reading(PULSE, pulseless ? NONE : heart.rate(second), PER_MINUTE, NONE, NONE),
        reading(SATURATION, pulseless ? NONE : saturation(second), PERCENT, 90, 100),
        reading(SYSTOLIC, recent.getMax(), Units.MMHG, 70, 180),
        reading(DIASTOLIC, recent.getMin(), Units.MMHG, NONE, NONE),
        reading(MEAN, recent.getAverage(), Units.MMHG, 65, 120));
  }

  /** The number that the episode's alarm is about. */
  Measurement source(int second) {
    Code code =
        episode.scenario() instanceof LimitScenario scenario
            ? switch (scenario) {
              case DESATURATION, PROBE_HANDLED -> SATURATION;
              case HYPOTENSION, ZEROING -> MEAN;
              case FLUSH -> SYSTOLIC;
              case AGITATION -> HEART_RATE;
            }
            : HEART_RATE;
    return at(second).stream().filter(m -> m.code().equals(code)).findFirst().orElseThrow();
  }

  /** As the monitor counts it, which under an artifact is not as the heart beats. */
  private double heartRate(int second) {
    if (shows(second)
        && episode.scenario() instanceof Scenario scenario
        && (!scenario.isTrueAlarm() || scenario.shownRate() == 0)) {
      return scenario == Scenario.LEAD_OFF ? NONE : scenario.shownRate();
    }
    return heart.rate(second);
  }

  /** Blood loses its oxygen over half a minute; a probe that is moved misreads within seconds. */
  private double saturation(int second) {
    int seen = second - WINDOW_SECONDS;
    return 97
        + Math.sin(second / 23.0)
        - 18 * episode.depth(LimitScenario.DESATURATION, seen, 28, 2)
        - 13 * episode.depth(LimitScenario.PROBE_HANDLED, seen, 5, 1);
  }

  private boolean shows(int second) {
    return episode.covers(second - WINDOW_SECONDS);
  }

  private static Measurement reading(Code code, double value, Code unit, double low, double high) {
    return new Measurement(code, rounded(value), unit, rounded(low), rounded(high));
  }

  private static OptionalDouble rounded(double value) {
    // Adding zero turns the -0 of a zeroed line into 0.
    return Double.isFinite(value)
        ? OptionalDouble.of(Math.rint(value) + 0.0)
        : OptionalDouble.empty();
  }
}
