package org.alarmgate.training.ecg;

import java.util.ArrayList;
import java.util.List;
import org.alarmgate.signal.EcgNetwork.Mark;

/**
 * The cross-entropy of one example, and its slope for every weight, by back-propagation.
 *
 * @param slopes a network of the same shape, with a slope in place of each weight
 */
record Gradient(double loss, NetworkWeights slopes) {
  static Gradient of(NetworkWeights network, float[] input, TrainingExample example) {
    List<float[][]> unfolded = new ArrayList<>();
    float[][] error = network.logits(input, unfolded::add);
    double loss = 0;
    Mark[] marks = Mark.values();
    for (int m = 0; m < marks.length; m++) {
      loss +=
          toError(error[m], example.target(marks[m]), weight(marks[m]) / TrainingExample.FRAMES);
    }
    NetworkWeights slopes = network.blank();
    for (int l = unfolded.size() - 1; l >= 0; l--) {
      Convolution.addProduct(slopes.layers().get(l).weights(), error, transposed(unfolded.get(l)));
      if (l > 0) {
        error = back(network.layers().get(l), unfolded.get(l), error, network.isResidual(l));
      }
    }
    return new Gradient(loss, slopes);
  }

  /** Beats take few frames, so each of those counts for more. */
  private static double weight(Mark mark) {
    return switch (mark) {
      case BEAT, VENTRICULAR -> 2;
      case RUN -> 1.5;
      case FIBRILLATION, NOISE -> 0.5;
    };
  }

  /** Replaces each log-odds by the slope of the loss at it, and returns the loss. */
  private static double toError(float[] logits, float[] targets, double weight) {
    double loss = 0;
    for (int t = 0; t < logits.length; t++) {
      if (Float.isNaN(targets[t])) {
        logits[t] = 0;
      } else {
        double odds = StrictMath.exp(Math.max(-20, Math.min(20, logits[t])));
        loss += weight * (Math.log1p(odds) - targets[t] * logits[t]);
        logits[t] = (float) (weight * (odds / (1 + odds) - targets[t]));
      }
    }
    return loss;
  }

  /** From the error of a layer's output to that of its input, through the rectifier. */
  private static float[][] back(
      Convolution layer, float[][] rows, float[][] error, boolean residual) {
    int frames = error[0].length;
    float[][] spread =
        Convolution.addProduct(
            new float[rows.length - 1][frames], transposed(layer.weights()), error);
    float[][] earlier = residual ? error : new float[spread.length / layer.taps()][frames];
    for (int row = 0; row < spread.length; row++) {
      int offset = layer.offset(row % layer.taps());
      float[] target = earlier[row / layer.taps()];
      float[] active = rows[row];
      float[] source = spread[row];
      for (int t = 0; t < frames; t++) {
        source[t] *= Math.signum(active[t]);
      }
      for (int t = Math.max(0, -offset); t < Math.min(frames, frames - offset); t++) {
        target[t + offset] += source[t];
      }
    }
    return earlier;
  }

  private static float[][] transposed(float[][] matrix) {
    float[][] out = new float[matrix[0].length][matrix.length];
    for (int c = 0; c < out.length; c++) {
      float[] row = out[c];
      for (int r = 0; r < row.length; r++) {
        row[r] = matrix[r][c];
      }
    }
    return out;
  }
}
