package org.alarmgate.training.papers;

import java.util.List;
import java.util.stream.IntStream;
import org.alarmgate.features.EvidenceFeatures;
import org.alarmgate.features.Thresholds;

/** One classifier for each kind of alarm, picked by the indicators that the features start with. */
record ByKind(List<Classifier> classifiers) implements Classifier {
  /** For a kind that was never seen both true and false; no threshold calls it likely false. */
  private static final Classifier NO_OPINION = new Constant((float) Thresholds.LIKELY_TRUE);

  static Learner of(Learner learner) {
    return (examples, seed) ->
        new ByKind(
            EvidenceFeatures.KINDS.stream()
                .map(kind -> examples.stream().filter(e -> e.kind() == kind).toList())
                .map(own -> Split.hasBothLabels(own) ? learner.fit(own, seed) : NO_OPINION)
                .toList());
  }

  @Override
  public double score(float[] features) {
    return IntStream.range(0, classifiers.size())
        .filter(kind -> features[kind] != 0)
        .mapToDouble(kind -> features[kind] * classifiers.get(kind).score(features))
        .sum();
  }

  @Override
  public String addTo(Nodes nodes) {
    return IntStream.range(0, classifiers.size())
        .mapToObj(
            kind ->
                nodes.op(
                    "Mul", nodes.columns(new int[] {kind}), classifiers.get(kind).addTo(nodes)))
        .reduce((a, b) -> nodes.op("Add", a, b))
        .orElseThrow();
  }
}
