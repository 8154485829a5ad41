package org.alarmgate.training.papers;

import java.util.List;
import org.alarmgate.training.Example;

/** A learned function of the features, in Java and as ONNX nodes. */
interface Classifier {
  /** A probability, or a margin that {@link Calibrated} turns into one. */
  double score(float[] features);

  /** Adds the same function to a graph, and names its result: doubles {@code [alarms, 1]}. */
  String addTo(Nodes nodes);

  /** The same examples and seed give the same classifier. */
  interface Learner {
    Classifier fit(List<Example> examples, long seed);
  }

  /** The same score for every alarm. */
  record Constant(float value) implements Classifier {
    @Override
    public double score(float[] features) {
      return value;
    }

    @Override
    public String addTo(Nodes nodes) {
      String zero = nodes.op("Mul", nodes.columns(new int[] {0}), nodes.constant(0));
      return nodes.op("Add", zero, nodes.constant(value));
    }
  }
}
