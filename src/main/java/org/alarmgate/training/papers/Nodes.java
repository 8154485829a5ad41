package org.alarmgate.training.papers;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import java.util.Arrays;
import java.util.List;
import org.alarmgate.features.measures.Summary;
import org.alarmgate.training.OnnxGraph;

/**
 * Arithmetic on an {@link OnnxGraph} in double precision: sums of thousands of terms would miss the
 * export's tolerance in single. Constants are stored as floats, so learners keep theirs as floats.
 */
final class Nodes {
  private final OnnxGraph graph;
  private final String features;

  Nodes(int features) {
    this.graph = new OnnxGraph(features);
    this.features = toDouble(OnnxGraph.INPUT);
  }

  /** Some of the features, in the given order. */
  String columns(int[] places) {
    return gather(features, places);
  }

  String gather(String matrix, int[] columns) {
    String indices = graph.indices(Arrays.stream(columns).asLongStream().toArray());
    return graph.node("", "Gather", List.of(whole("axis", 1)), matrix, indices);
  }

  String constant(float value) {
    return constant(new float[] {value}, 1);
  }

  String constant(float[] values, long... shape) {
    return toDouble(graph.constant(Summary.widen(values), shape));
  }

  String op(String operator, String... inputs) {
    return graph.node(operator, inputs);
  }

  /** 1 where {@code a} is greater than {@code b}, else 0. */
  String greater(String a, String b) {
    return toDouble(op("Greater", a, b));
  }

  /** The first size is kept; -1 takes what is left. */
  String reshape(String tensor, long second, long third) {
    return op("Reshape", tensor, graph.indices(0, second, third));
  }

  /** Sums a tensor of three dimensions over the last. */
  String sumLast(String tensor) {
    return graph.node("", "ReduceSum", List.of(whole("keepdims", 0)), tensor, graph.indices(2));
  }

  /** The sum of the leaves that the features reach. */
  String trees(List<AttributeProto> attributes) {
    return toDouble(graph.node("ai.onnx.ml", "TreeEnsembleRegressor", attributes, OnnxGraph.INPUT));
  }

  byte[] build(String probability) {
    return graph.build(cast(probability, TensorProto.DataType.FLOAT));
  }

  static AttributeProto whole(String name, long value) {
    return attribute(name, AttributeProto.AttributeType.INT).setI(value).build();
  }

  static AttributeProto.Builder attribute(String name, AttributeProto.AttributeType type) {
    return AttributeProto.newBuilder().setName(name).setType(type);
  }

  private String toDouble(String tensor) {
    return cast(tensor, TensorProto.DataType.DOUBLE);
  }

  private String cast(String tensor, TensorProto.DataType type) {
    return graph.node("", "Cast", List.of(whole("to", type.getNumber())), tensor);
  }
}
