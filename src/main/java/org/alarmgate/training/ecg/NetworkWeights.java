package org.alarmgate.training.ecg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.EcgNetwork;
import org.alarmgate.training.OnnxGraph;

/**
 * The weights of a small residual {@link EcgNetwork} that sees about 2 s to either side, as the
 * trainer works on them.
 */
public record NetworkWeights(List<Convolution> layers) {
  private static final int FIRST_TAPS = 17;
  private static final List<Integer> DILATIONS = List.of(1, 2, 4, 8, 16, 32, 1, 3);

  public NetworkWeights {
    layers = List.copyOf(layers);
  }

  /** With every weight zero. {@code width} is the number of channels between the layers. */
  public static NetworkWeights blank(int width) {
    List<Convolution> layers = new ArrayList<>();
    layers.add(Convolution.blank(1, width, FIRST_TAPS, 1, EcgNetwork.STRIDE));
    DILATIONS.forEach(dilation -> layers.add(Convolution.blank(width, width, 3, dilation, 1)));
    layers.add(Convolution.blank(width, EcgNetwork.Mark.values().length, 1, 1, 1));
    return new NetworkWeights(layers);
  }

  /** Of the same shape, with every weight zero. */
  NetworkWeights blank() {
    return blank(layers.get(0).weights().length);
  }

  /**
   * The log-odds of each mark in each frame.
   *
   * @param unfolded is given each layer's unfolded input, which the trainer needs
   */
  public float[][] logits(float[] input, Consumer<float[][]> unfolded) {
    float[][] state = {input};
    for (int l = 0; l < layers.size(); l++) {
      Convolution layer = layers.get(l);
      float[][] rows = layer.unfold(l == 0 ? state : rectified(state));
      unfolded.accept(rows);
      float[][] sum = isResidual(l) ? state : new float[layer.weights().length][rows[0].length];
      state = Convolution.addProduct(sum, layer.weights(), rows);
    }
    return state;
  }

  /** Whether a layer adds to its input and does not replace it. */
  public boolean isResidual(int layer) {
    return layer > 0 && layer < layers.size() - 1;
  }

  /** Every row of weights, in the order in which they are stored. */
  public List<float[]> rows() {
    return layers.stream().flatMap(layer -> Arrays.stream(layer.weights())).toList();
  }

  private static float[][] rectified(float[][] state) {
    float[][] out = new float[state.length][state[0].length];
    for (int c = 0; c < out.length; c++) {
      float[] from = state[c];
      float[] to = out[c];
      for (int t = 0; t < to.length; t++) {
        to[t] = 0.5f * (from[t] + Math.abs(from[t]));
      }
    }
    return out;
  }

  /**
   * As {@code ecg-network.onnx}. ONNX Runtime is fastest at pictures, so each lead is one, a pixel
   * high.
   */
  public byte[] toOnnx() {
    OnnxGraph graph = new OnnxGraph(OnnxEcgNetwork.INPUT, "leads", "samples");
    String state = graph.node("Unsqueeze", OnnxEcgNetwork.INPUT, graph.indices(1, 2));
    for (int l = 0; l < layers.size(); l++) {
      Convolution layer = layers.get(l);
      float[][] rows = layer.weights();
      int count = rows[0].length - 1;
      double[] weights = new double[rows.length * count];
      Arrays.setAll(weights, i -> rows[i / count][i % count]);
      int before = -layer.offset(0);
      String sum =
          graph.node(
              "",
              "Conv",
              List.of(
                  OnnxGraph.attribute("dilations", 1, layer.dilation()),
                  OnnxGraph.attribute("strides", 1, layer.stride()),
                  OnnxGraph.attribute("pads", 0, before, 0, before)),
              l == 0 ? state : graph.node("Relu", state),
              graph.constant(weights, rows.length, count / layer.taps(), 1, layer.taps()),
              graph.constant(
                  Arrays.stream(rows).mapToDouble(row -> row[count]).toArray(), rows.length));
      state = isResidual(l) ? graph.node("Add", sum, state) : sum;
    }
    return graph.build(
        graph.node("Squeeze", state, graph.indices(2)),
        OnnxEcgNetwork.OUTPUT,
        "leads",
        EcgNetwork.Mark.values().length,
        "frames");
  }
}
