package org.alarmgate.training.papers;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.signal.Evidence;
import org.alarmgate.training.Example;
import org.alarmgate.training.Fitted;
import org.alarmgate.training.Recipe;

/**
 * A feature set and a learner.
 *
 * @param shifts how many more windows each training alarm gives, each ending a second earlier
 */
record PaperRecipe(String name, FeatureSet features, Classifier.Learner learner, int shifts)
    implements Recipe {
  @Override
  public List<Evidence> variants(Evidence evidence, Random random) {
    return IntStream.rangeClosed(1, shifts)
        .mapToObj(
            shift -> Evidence.at(evidence.alarmAt().minusSeconds(shift), evidence.waveforms()))
        .toList();
  }

  @Override
  public Fitted fit(List<Example> examples, long seed) {
    return new Model(learner.fit(examples, seed), examples.get(0).features().length);
  }

  /** The operating point that Li and Clifford prefer. */
  @Override
  public double safeSensitivity() {
    return 0.99;
  }

  private record Model(Classifier classifier, int width) implements Fitted {
    @Override
    public double probability(float[] features) {
      return classifier.score(features);
    }

    @Override
    public byte[] toOnnx() {
      Nodes nodes = new Nodes(width);
      return nodes.build(classifier.addTo(nodes));
    }
  }
}
