package org.alarmgate.training;

/** What a recipe has learned. */
public interface Fitted {
  /** That the alarm is true, from the features in their set's order. */
  double probability(float[] features);

  /** The same function as an ONNX model; see {@link OnnxGraph} for its input and output. */
  byte[] toOnnx();
}
