package org.alarmgate.training.papers;

import java.util.List;
import java.util.function.Function;

/**
 * The forests that a {@link ForestSampler} kept. Each gives a probability from the sum of its
 * trees; the model gives their mean.
 */
record BayesianForest(NormalScores scores, float intercept, List<List<Tree>> forests)
    implements Classifier {
  /** Holds for values above the threshold, or for the others. */
  record Test(int feature, float threshold, boolean above) {
    boolean holds(float value) {
      return (value > threshold) == above;
    }
  }

  /** Where both tests hold, adds a straight line in the normal score of a third feature. */
  record Tree(Test first, Test second, int feature, float slope, float offset) {}

  @Override
  public double score(float[] features) {
    double[] normal = scores.apply(features);
    double total = 0;
    for (List<Tree> forest : forests) {
      double sum = intercept;
      for (Tree tree : forest) {
        if (tree.first.holds(features[tree.first.feature])
            && tree.second.holds(features[tree.second.feature])) {
          sum += tree.slope * normal[tree.feature] + tree.offset;
        }
      }
      total += Calibrated.sigmoid(sum);
    }
    return total / forests.size();
  }

  @Override
  public String addTo(Nodes nodes) {
    List<Tree> trees = forests.stream().flatMap(List::stream).toList();
    String normal =
        nodes.gather(scores.addTo(nodes), trees.stream().mapToInt(Tree::feature).toArray());
    String line =
        nodes.op(
            "Add",
            nodes.op("Mul", normal, each(nodes, trees, Tree::slope)),
            each(nodes, trees, Tree::offset));
    String inside =
        nodes.op(
            "Mul",
            holds(nodes, trees.stream().map(Tree::first).toList()),
            holds(nodes, trees.stream().map(Tree::second).toList()));
    String sums = nodes.sumLast(nodes.reshape(nodes.op("Mul", line, inside), forests.size(), -1));
    String each = nodes.op("Sigmoid", nodes.op("Add", sums, nodes.constant(intercept)));
    return nodes.op(
        "Div", nodes.sumLast(nodes.reshape(each, 1, -1)), nodes.constant(forests.size()));
  }

  private static String holds(Nodes nodes, List<Test> tests) {
    String values = nodes.columns(tests.stream().mapToInt(Test::feature).toArray());
    String above = nodes.greater(values, each(nodes, tests, Test::threshold));
    return nodes.op(
        "Abs", nodes.op("Sub", above, each(nodes, tests, test -> test.above ? 0f : 1f)));
  }

  private static <T> String each(Nodes nodes, List<T> items, Function<T, Float> value) {
    float[] values = new float[items.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = value.apply(items.get(i));
    }
    return nodes.constant(values, values.length);
  }
}
