package org.alarmgate.training.papers;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Grows a classification tree by Gini impurity, best split first. A leaf holds the weighted share
 * of true alarms. Tribuo's trees have no export to ONNX, no limit on splits and no importances.
 */
final class TreeGrower {
  private final Columns columns;
  private final int[] features;
  private final Plan plan;
  private final SplittableRandom random;
  private final double[] binWeights = new double[Columns.BINS];
  private final double[] binTrues = new double[Columns.BINS];

  /**
   * How a tree is grown.
   *
   * @param tries how many features, drawn at random, each node chooses from
   * @param randomCuts whether each is cut at random, as in extra trees, or where it is best
   */
  record Plan(int maxSplits, int tries, boolean randomCuts) {}

  private static final class Node {
    final int[] rows;
    double weight;
    double trues;
    int feature;
    float threshold;
    double gain;
    List<Node> children = List.of();

    Node(int[] rows) {
      this.rows = rows;
    }

    void consider(int candidate, float cut, double leftWeight, double leftTrues) {
      double rightWeight = weight - leftWeight;
      if (Math.min(leftWeight, rightWeight) > 1e-12 * weight) {
        double apart = leftTrues / leftWeight - (trues - leftTrues) / rightWeight;
        double removed = 2 * apart * apart * leftWeight * rightWeight / weight;
        if (removed > gain) {
          gain = removed;
          feature = candidate;
          threshold = cut;
        }
      }
    }

    Tree toTree() {
      return children.isEmpty()
          ? new Tree.Leaf((float) (trues / weight))
          : new Tree.Branch(
              feature, threshold, gain, children.get(0).toTree(), children.get(1).toTree());
    }
  }

  TreeGrower(Columns columns, int[] features, Plan plan, SplittableRandom random) {
    this.columns = columns;
    this.features = features.clone();
    this.plan = plan;
    this.random = random;
  }

  /** Rows of weight 0 are left out. */
  Tree grow(double[] weights) {
    Node root =
        node(IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray(), weights);
    Queue<Node> open = new PriorityQueue<>(Comparator.comparingDouble((Node node) -> -node.gain));
    open.add(root);
    for (int splits = 0; splits < plan.maxSplits && open.element().gain > 0; splits++) {
      Node best = open.remove();
      float[] values = columns.values(best.feature);
      best.children =
          List.of(
              node(
                  Arrays.stream(best.rows).filter(i -> values[i] <= best.threshold).toArray(),
                  weights),
              node(
                  Arrays.stream(best.rows).filter(i -> values[i] > best.threshold).toArray(),
                  weights));
      open.addAll(best.children);
    }
    return root.toTree();
  }

  private Node node(int[] rows, double[] weights) {
    Node node = new Node(rows);
    int trueRows = 0;
    for (int row : rows) {
      node.weight += weights[row];
      node.trues += columns.isTrue(row) ? weights[row] : 0;
      trueRows += columns.isTrue(row) ? 1 : 0;
    }
    boolean mixed = trueRows > 0 && trueRows < rows.length;
    // Draws without replacement, and goes on past the limit until some feature splits the node.
    for (int t = 0; mixed && t < features.length && (t < plan.tries || node.gain == 0); t++) {
      int drawn = t + random.nextInt(features.length - t);
      int feature = features[drawn];
      features[drawn] = features[t];
      features[t] = feature;
      if (plan.randomCuts) {
        cutAtRandom(node, feature, weights);
      } else {
        cutAtBest(node, feature, weights);
      }
    }
    return node;
  }

  private void cutAtBest(Node node, int feature, double[] weights) {
    Columns.Binned binned = columns.binned(feature);
    long filled = 0;
    for (int row : node.rows) {
      int bin = binned.bins()[row];
      filled |= 1L << bin;
      binWeights[bin] += weights[row];
      binTrues[bin] += columns.isTrue(row) ? weights[row] : 0;
    }
    double weight = 0;
    double trues = 0;
    while (filled != 0) {
      int bin = Long.numberOfTrailingZeros(filled);
      filled &= filled - 1;
      weight += binWeights[bin];
      trues += binTrues[bin];
      binWeights[bin] = 0;
      binTrues[bin] = 0;
      if (filled != 0) {
        int middle = (bin + Long.numberOfTrailingZeros(filled) - 1) / 2;
        node.consider(feature, binned.cuts()[middle], weight, trues);
      }
    }
  }

  private void cutAtRandom(Node node, int feature, double[] weights) {
    float[] values = columns.values(feature);
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    for (int row : node.rows) {
      low = Math.min(low, values[row]);
      high = Math.max(high, values[row]);
    }
    float cut = low + random.nextFloat() * (high - low);
    double weight = 0;
    double trues = 0;
    for (int row : node.rows) {
      if (values[row] <= cut) {
        weight += weights[row];
        trues += columns.isTrue(row) ? weights[row] : 0;
      }
    }
    node.consider(feature, cut, weight, trues);
  }
}
