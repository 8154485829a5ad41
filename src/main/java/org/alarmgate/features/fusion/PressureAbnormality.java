package org.alarmgate.features.fusion;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.alarmgate.features.measures.FeatureList;

/** The signal abnormality index of arterial pressure: the share of beats that fail each test. */
final class PressureAbnormality {
  /** Between one beat and the next. */
  private static final double JUMP_MMHG = 20;

  private static final double JUMP_SECONDS = 0.5;

  /** A mean fall steeper than this, 3 mmHg a sample at 125 Hz, is noise. */
  private static final double NOISE_MMHG_PER_SECOND = 375;

  private PressureAbnormality() {}

  static void describe(List<Pulse> pulses, double rateHz, FeatureList out) {
    Map<String, BiPredicate<Pulse, Pulse>> tests = new LinkedHashMap<>();
    tests.put("pressure", (p, last) -> p.levels().min() < 20 || p.levels().max() > 300);
    tests.put("mean", (p, last) -> outside(p.levels().mean(), 30, 200));
    tests.put("rate", (p, last) -> outside(60 * rateHz / p.samples().length, 20, 200));
    tests.put("pulse-pressure", (p, last) -> p.levels().range() < 20);
    tests.put("systolic-jump", (p, last) -> jumps(p.levels().max(), last.levels().max()));
    tests.put("diastolic-jump", (p, last) -> jumps(p.levels().min(), last.levels().min()));
    tests.put("foot-jump", (p, last) -> jumps(p.samples()[0], last.samples()[0]));
    tests.put(
        "period-jump",
        (p, last) -> Math.abs(p.samples().length - last.samples().length) > JUMP_SECONDS * rateHz);
    tests.put("noise", (p, last) -> meanFall(p.samples()) * rateHz > NOISE_MMHG_PER_SECOND);
    tests.forEach((name, test) -> out.put(name, share(pulses, test)));
    out.put(
        "any", share(pulses, (p, last) -> tests.values().stream().anyMatch(t -> t.test(p, last))));
  }

  /** Without a beat, the signal is wholly abnormal. */
  private static double share(List<Pulse> pulses, BiPredicate<Pulse, Pulse> test) {
    return IntStream.range(0, pulses.size())
        .map(i -> test.test(pulses.get(i), pulses.get(Math.max(0, i - 1))) ? 1 : 0)
        .average()
        .orElse(1);
  }

  private static boolean outside(double value, double low, double high) {
    return value < low || value > high;
  }

  private static boolean jumps(double now, double before) {
    return Math.abs(now - before) > JUMP_MMHG;
  }

  private static double meanFall(float[] samples) {
    return IntStream.range(1, samples.length)
        .mapToDouble(i -> samples[i - 1] - samples[i])
        .filter(fall -> fall > 0)
        .average()
        .orElse(0);
  }
}
