package org.alarmgate.training.papers;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.AttributeProto.AttributeType;
import com.google.protobuf.ByteString;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The sum of some trees, over a divisor. */
record TreeSum(List<Tree> trees, float divisor) implements Classifier {
  @Override
  public double score(float[] features) {
    return trees.stream().mapToDouble(tree -> tree.value(features)).sum() / divisor;
  }

  @Override
  public String addTo(Nodes nodes) {
    Attributes attributes = new Attributes();
    for (int t = 0; t < trees.size(); t++) {
      attributes.add(t, trees.get(t), 0);
    }
    return nodes.op("Div", nodes.trees(attributes.build()), nodes.constant(divisor));
  }

  /** For each feature, the impurity that its splits took away. */
  double[] importances(int width) {
    double[] gains = new double[width];
    Deque<Tree> open = new ArrayDeque<>(trees);
    while (!open.isEmpty()) {
      if (open.pop() instanceof Tree.Branch branch) {
        gains[branch.feature()] += branch.gain();
        open.push(branch.atMost());
        open.push(branch.above());
      }
    }
    return gains;
  }

  /** The parallel lists of ONNX's TreeEnsembleRegressor. */
  private static final class Attributes {
    private final Map<String, AttributeProto.Builder> lists = new LinkedHashMap<>();

    /** Adds a subtree from the node {@code id} on, parents first; returns the next free id. */
    int add(int treeId, Tree tree, int id) {
      whole("nodes_treeids", treeId);
      whole("nodes_nodeids", id);
      if (tree instanceof Tree.Branch branch) {
        int aboveId = id + 1 + size(branch.atMost());
        node("BRANCH_LEQ", branch.feature(), branch.threshold(), id + 1, aboveId);
        return add(treeId, branch.above(), add(treeId, branch.atMost(), id + 1));
      }
      node("LEAF", 0, 0, 0, 0);
      whole("target_treeids", treeId);
      whole("target_nodeids", id);
      whole("target_ids", 0);
      list("target_weights", AttributeType.FLOATS).addFloats(((Tree.Leaf) tree).value());
      return id + 1;
    }

    List<AttributeProto> build() {
      return Stream.concat(
              Stream.of(Nodes.whole("n_targets", 1)),
              lists.values().stream().map(AttributeProto.Builder::build))
          .toList();
    }

    private void node(String mode, int feature, float threshold, int atMostId, int aboveId) {
      list("nodes_modes", AttributeType.STRINGS).addStrings(ByteString.copyFromUtf8(mode));
      list("nodes_values", AttributeType.FLOATS).addFloats(threshold);
      whole("nodes_featureids", feature);
      whole("nodes_truenodeids", atMostId);
      whole("nodes_falsenodeids", aboveId);
    }

    private void whole(String name, int value) {
      list(name, AttributeType.INTS).addInts(value);
    }

    private AttributeProto.Builder list(String name, AttributeType type) {
      return lists.computeIfAbsent(name, key -> Nodes.attribute(key, type));
    }

    private static int size(Tree tree) {
      return tree instanceof Tree.Branch branch
          ? 1 + size(branch.atMost()) + size(branch.above())
          : 1;
    }
  }
}
