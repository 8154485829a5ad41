package org.alarmgate.limits;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Motion;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.testing.Slow;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules on six real ICU stays. */
@Slow
class BidmcTest {
  /** {@code -DeverySecond} gives the figures in the docs; without it a sample is tried. */
  private static final boolean EVERY_SECOND = Boolean.getBoolean("everySecond");

  private static final int RATE_STEP = EVERY_SECOND ? 1 : 4;
  private static final int ALARM_STEP = EVERY_SECOND ? 1 : 45;

  private static final int FIRST = (int) Beats.WINDOW_SECONDS;

  private static List<BidmcStay> stays = List.of();

  @BeforeAll
  static void read() {
    stays = BidmcStay.all();
  }

  @ParameterizedTest
  @CsvSource({"ECG, 147842", "PLETH, 149530", "ABP, 147842"})
  void derivedRatesAreWithinFiveOfTheMonitorsIn95PercentOfUsableSeconds(
      Channel.Type type, int code) {
    int seconds = 0;
    int usable = 0;
    int close = 0;
    for (BidmcStay stay : stays) {
      for (int second = FIRST; second <= BidmcStay.SECONDS; second += RATE_STEP) {
        double shown = stay.reading(code, second);
        if (Double.isNaN(shown)) {
          continue;
        }
        seconds++;
        Optional<Beats> beats =
            Beats.before(stay.waveform(type), Alarms.second(second), OnnxEcgNetwork.first())
                .filter(Beats::isUsable);
        usable += beats.isPresent() ? 1 : 0;
        close += beats.filter(b -> Math.abs(b.rate() - shown) <= 5).isPresent() ? 1 : 0;
      }
    }
    System.out.printf(
        "%s: %d of %d seconds usable (%.1f%%), %d of them within 5 a minute (%.1f%%)%n",
        type, usable, seconds, 100.0 * usable / seconds, close, 100.0 * close / usable);

    assertThat((double) close / usable).isGreaterThanOrEqualTo(0.95);
    assertThat((double) usable / seconds).as("the share that is usable").isGreaterThan(0.8);
  }

  /** The camera says green throughout, which is what most favours likely-false. */
  @ParameterizedTest
  @ValueSource(ints = {147842, 149530, 150456, 150037, 150038, 150039})
  void alarmsMadeByTighteningTheLimitsAreNeverLikelyFalse(int code) {
    Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);
    List<String> calledFalse = new ArrayList<>();
    for (BidmcStay stay : stays) {
      for (int second = FIRST; second <= BidmcStay.SECONDS; second += ALARM_STEP) {
        double value = value(stay, code, second);
        if (Double.isNaN(value)) {
          continue;
        }
        Evidence evidence = Evidence.at(Alarms.second(second), stay.waveforms());
        for (int past : new int[] {1, 10}) {
          for (Alarm alarm :
              List.of(
                  Alarms.high(code, value, value - past), Alarms.low(code, value, value + past))) {
            Assessment said =
                LimitRules.assess(
                    new LimitCase(alarm, evidence, stay.readings(), Optional.of(Motion.GREEN)),
                    OnnxEcgNetwork.first());
            counts.merge(said.verdict(), 1, Integer::sum);
            if (said.verdict() == Verdict.LIKELY_FALSE) {
              calledFalse.add(
                  stay.name() + " at " + second + " s, " + value + ": " + said.reason());
            }
          }
        }
      }
    }
    System.out.printf("tightened limits of %d: %s%n", code, counts);

    assertThat(calledFalse).isEmpty();
    int all = counts.values().stream().mapToInt(n -> n).sum();
    assertThat(counts.get(Verdict.LIKELY_TRUE)).isGreaterThan(all * 3 / 4);
  }

  /** The set has no pressure numerics, so they are taken from the curve's last four seconds. */
  private static double value(BidmcStay stay, int code, int second) {
    if (stay.readings().byCode().containsKey(code)) {
      return stay.reading(code, second);
    }
    // The one stretch that is left out: the line is flushed, zeroed and then shut.
    if (stay.name().equals("06") && second >= 355) {
      return Double.NaN;
    }
    float[] samples = stay.waveform(Channel.Type.ABP).samples();
    DoubleSummaryStatistics last =
        IntStream.range((second - 4) * 125, second * 125)
            .mapToDouble(i -> samples[i])
            .summaryStatistics();
    return Math.rint(
        switch (code) {
          case Alarms.SYSTOLIC -> last.getMax();
          case Alarms.DIASTOLIC -> last.getMin();
          default -> last.getAverage();
        });
  }
}
