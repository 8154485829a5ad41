package org.alarmgate.training;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.alarmgate.signal.Samples;

/**
 * The measures of a group of alarms. Counts are means over the repeats. Intervals are 95% and
 * describe the sampling of alarms: repeats of the same alarms do not narrow them.
 */
record Figures(List<List<Scored>> repeats) {
  private static final int RESAMPLES = 400;
  private static final double Z = 1.96;
  private static final int BINS = 10;

  /** NaN where the alarms do not define it. */
  record Estimate(double value, double low, double high) {}

  /** Alarms of about the same probability: how many, their mean, and the share that was true. */
  record Bin(double count, double predicted, Estimate observed) {}

  Figures only(Predicate<LabelledAlarm> test) {
    return new Figures(
        repeats.stream().map(r -> r.stream().filter(s -> test.test(s.alarm())).toList()).toList());
  }

  double count(Predicate<Scored> test) {
    return mean(scored -> (double) scored.stream().filter(test).count());
  }

  double count(boolean trueAlarm, Predicate<Scored> test) {
    return count(s -> s.alarm().trueAlarm() == trueAlarm && test.test(s));
  }

  /** The share of the true, or of the false, alarms that pass a test. */
  Estimate share(boolean trueAlarm, Predicate<Scored> test) {
    return wilson(count(trueAlarm, test), count(trueAlarm, s -> true));
  }

  /** The Challenge 2015 score over 100: a missed true alarm counts five times. */
  Estimate score() {
    return bootstrap(
        scored -> {
          double right = scored.stream().filter(s -> s.answer() == s.alarm().trueAlarm()).count();
          long missed = scored.stream().filter(s -> s.alarm().trueAlarm() && !s.answer()).count();
          return right / (scored.size() + 4 * missed);
        });
  }

  Estimate auc() {
    return bootstrap(Figures::auc);
  }

  /** The mean squared error of the probabilities of the alarms that were scored. */
  Estimate brier() {
    return bootstrap(
        scored ->
            scored.stream()
                .filter(s -> s.assessment().probability().isPresent())
                .mapToDouble(s -> Math.pow(s.probability() - (s.alarm().trueAlarm() ? 1 : 0), 2))
                .average()
                .orElse(Double.NaN));
  }

  List<Bin> calibration() {
    Map<Integer, List<Scored>> bins =
        repeats.stream()
            .flatMap(List::stream)
            .filter(s -> s.assessment().probability().isPresent())
            .collect(
                Collectors.groupingBy(
                    s -> Math.min(BINS - 1, (int) (s.probability() * BINS)),
                    TreeMap::new,
                    Collectors.toList()));
    double times = repeats.size();
    return bins.values().stream()
        .map(
            bin ->
                new Bin(
                    bin.size() / times,
                    bin.stream().mapToDouble(Scored::probability).average().orElseThrow(),
                    wilson(
                        bin.stream().filter(s -> s.alarm().trueAlarm()).count() / times,
                        bin.size() / times)))
        .toList();
  }

  /** The chance that a true alarm ranks above a false one; a tie counts half. */
  static double auc(List<Scored> scored) {
    double[] trues = sortedProbabilities(scored, true);
    double[] falses = sortedProbabilities(scored, false);
    double wins = 0;
    int below = 0;
    int upTo = 0;
    for (double probability : trues) {
      while (below < falses.length && falses[below] < probability) {
        below++;
      }
      while (upTo < falses.length && falses[upTo] <= probability) {
        upTo++;
      }
      wins += (below + upTo) / 2.0;
    }
    return wins / trues.length / falses.length;
  }

  static Estimate wilson(double hits, double total) {
    double share = hits / total;
    double centre = (hits + Z * Z / 2) / (total + Z * Z);
    double half = Z * Math.sqrt(hits * (1 - share) + Z * Z / 4) / (total + Z * Z);
    return new Estimate(share, Math.max(0, centre - half), Math.min(1, centre + half));
  }

  private static double[] sortedProbabilities(List<Scored> scored, boolean trueAlarm) {
    return scored.stream()
        .filter(s -> s.alarm().trueAlarm() == trueAlarm)
        .mapToDouble(Scored::probability)
        .sorted()
        .toArray();
  }

  private double mean(ToDoubleFunction<List<Scored>> measure) {
    return repeats.stream().mapToDouble(measure).average().orElse(Double.NaN);
  }

  private Estimate bootstrap(ToDoubleFunction<List<Scored>> measure) {
    Random random = new Random(1);
    double[] draws =
        IntStream.range(0, RESAMPLES)
            .mapToObj(i -> repeats.get(i % repeats.size()))
            .map(all -> all.stream().map(s -> all.get(random.nextInt(all.size()))).toList())
            .mapToDouble(measure)
            .filter(Double::isFinite)
            .toArray();
    return new Estimate(
        mean(measure), Samples.quantile(draws, 0.025), Samples.quantile(draws, 0.975));
  }
}
