package org.alarmgate.features;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Verdict;

/**
 * The moments before an alarm at which its event may really have been, since many feeds stamp an
 * alarm only when they send it (S3). The alarm is judged again at each.
 */
public record LookBack(List<Moment> moments) {
  /** The odds that an alarm belongs to an earlier moment, beside 1 that it belongs to its own. */
  private static final double LATE_ODDS = 1 / 3.0;

  /** Among ten moments one always looks a little worse, which is no sign of an event. */
  private static final double LEAST = 0.2;

  /**
   * One earlier moment.
   *
   * @param features empty for a model that cannot be asked about it
   * @param byRules how clearly the rules see the arrhythmia, which then stands in
   * @param words what was seen
   */
  public record Moment(Optional<float[]> features, double byRules, Supplier<String> words) {}

  /** {@code features} gives a model's input at an earlier moment, if it can. */
  public static LookBack of(
      SignalAnalysis analysis, Function<SignalAnalysis, Optional<float[]>> features) {
    return new LookBack(
        analysis.earlier().stream()
            .map(
                then -> {
                  Optional<float[]> values = features.apply(then);
                  double byRules =
                      values.isPresent()
                          ? 0
                          : DetectedArrhythmia.among(then.channelEvidences(), channel -> "")
                              .map(DetectedArrhythmia::strength)
                              .orElse(0.0);
                  return new Moment(values, byRules, () -> words(then));
                })
            .toList());
  }

  /** With its words made now, so that it keeps no signal in memory. */
  public LookBack detached() {
    return new LookBack(
        moments.stream()
            .map(
                moment -> {
                  String words = moment.words().get();
                  return new Moment(moment.features(), moment.byRules(), () -> words);
                })
            .toList());
  }

  /** Whether a look back could change this verdict. */
  public static boolean mayChange(Assessment assessment) {
    return assessment.verdict() != Verdict.LIKELY_TRUE;
  }

  /** It only ever raises the probability. */
  public Assessment raise(
      Assessment assessment, ToDoubleFunction<float[]> model, Thresholds thresholds) {
    double[] chances =
        moments.stream()
            .mapToDouble(
                moment -> moment.features().map(model::applyAsDouble).orElse(moment.byRules()))
            .toArray();
    double highest = Arrays.stream(chances).max().orElse(0);
    double probability = LATE_ODDS * highest / (1 - highest + LATE_ODDS * highest);
    if (highest < LEAST
        || !mayChange(assessment)
        || probability <= assessment.probability().orElse(1)) {
      return assessment;
    }
    Verdict verdict = thresholds.verdict(probability);
    // Of the moments that see it about as well, the latest has seen its end.
    int latest =
        IntStream.range(0, chances.length)
            .filter(i -> chances[i] >= 0.9 * highest)
            .findFirst()
            .orElseThrow();
    return new Assessment(
        verdict,
        OptionalDouble.of(probability),
        verdict == assessment.verdict() ? assessment.reason() : moments.get(latest).words().get(),
        assessment.model());
  }

  private static String words(SignalAnalysis then) {
    return then.channelEvidences().stream()
        .filter(
            channel ->
                Math.max(channel.support(), channel.changed()) >= DetectedArrhythmia.MIN_STRENGTH)
        .max(
            Comparator.comparingDouble(
                channel -> channel.support() + channel.clarity() + (channel.isEcg() ? 0.25 : 0)))
        .map(Reasons::ended)
        .orElse("no clean channel rules it out " + Math.round(-then.end()) + " s before");
  }
}
