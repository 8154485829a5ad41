package org.alarmgate.simulator;

import java.util.DoubleSummaryStatistics;
import java.util.List;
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
        heartRate(second),
        reading(PULSE, pulseless ? Double.NaN : heart.rate(second), PER_MINUTE),
        reading(SATURATION, pulseless ? Double.NaN : 97 + Math.sin(second / 23.0), PERCENT),
        reading(SYSTOLIC, recent.getMax(), Units.MMHG),
        reading(DIASTOLIC, recent.getMin(), Units.MMHG),
        reading(MEAN, recent.getAverage(), Units.MMHG));
  }

  /** As the monitor counts it, which under an artifact is not as the heart beats. */
  Measurement heartRate(int second) {
    Scenario scenario = episode.scenario();
    double rate = heart.rate(second);
    if (shows(second) && (!scenario.isTrueAlarm() || scenario.shownRate() == 0)) {
      rate = scenario == Scenario.LEAD_OFF ? Double.NaN : scenario.shownRate();
    }
    return new Measurement(
        HEART_RATE, rounded(rate), PER_MINUTE, OptionalDouble.of(50), OptionalDouble.of(120));
  }

  private boolean shows(int second) {
    return episode.covers(second - WINDOW_SECONDS);
  }

  private static Measurement reading(Code code, double value, Code unit) {
    return new Measurement(
        code, rounded(value), unit, OptionalDouble.empty(), OptionalDouble.empty());
  }

  private static OptionalDouble rounded(double value) {
    return Double.isFinite(value) ? OptionalDouble.of(Math.rint(value)) : OptionalDouble.empty();
  }
}
