package org.alarmgate.training.papers;

import java.util.function.DoubleUnaryOperator;

/** A decision tree. */
sealed interface Tree {
  double value(float[] features);

  /** The same splits with other values in the leaves. */
  Tree map(DoubleUnaryOperator change);

  record Leaf(float value) implements Tree {
    @Override
    public double value(float[] features) {
      return value;
    }

    @Override
    public Tree map(DoubleUnaryOperator change) {
      return new Leaf((float) change.applyAsDouble(value));
    }
  }

  /** {@code gain} is the weighted Gini impurity that the split took away. */
  record Branch(int feature, float threshold, double gain, Tree atMost, Tree above)
      implements Tree {
    @Override
    public double value(float[] features) {
      return (features[feature] <= threshold ? atMost : above).value(features);
    }

    @Override
    public Tree map(DoubleUnaryOperator change) {
      return new Branch(feature, threshold, gain, atMost.map(change), above.map(change));
    }
  }
}
