package org.alarmgate.training.ecg;

import java.util.Arrays;

/**
 * A convolution along time, padded with zeros. Signals are {@code [channel][time]}.
 *
 * @param weights for each output channel: {@code taps} weights for each input channel, then a bias
 */
@SuppressWarnings("ArrayRecordComponent") // The trainer updates the weights in place.
public record Convolution(int taps, int dilation, int stride, float[][] weights) {
  static Convolution blank(int inputs, int outputs, int taps, int dilation, int stride) {
    return new Convolution(taps, dilation, stride, new float[outputs][inputs * taps + 1]);
  }

  /** How far from an output's own time a tap reads. */
  public int offset(int tap) {
    return (tap - taps / 2) * dilation;
  }

  /** The input as each weight sees it, a row a weight, so that the output is a matrix product. */
  public float[][] unfold(float[][] input) {
    int length = input[0].length;
    int frames = length / stride;
    float[][] rows = new float[input.length * taps + 1][frames];
    for (int row = 0; row < rows.length - 1; row++) {
      float[] channel = input[row / taps];
      int offset = offset(row % taps);
      if (stride == 1 && Math.abs(offset) < length) {
        int count = length - Math.abs(offset);
        System.arraycopy(channel, Math.max(0, offset), rows[row], Math.max(0, -offset), count);
      } else {
        for (int t = 0; t < frames; t++) {
          int at = t * stride + offset;
          rows[row][t] = at >= 0 && at < length ? channel[at] : 0;
        }
      }
    }
    Arrays.fill(rows[rows.length - 1], 1);
    return rows;
  }

  /** Adds the product of two matrices to {@code sum}, and returns it. */
  public static float[][] addProduct(float[][] sum, float[][] left, float[][] right) {
    for (int row = 0; row < sum.length; row++) {
      int k = 0;
      for (; k + 4 <= right.length; k += 4) {
        addFour(sum[row], left[row], right, k);
      }
      for (; k < right.length; k++) {
        addOne(sum[row], left[row][k], right[k]);
      }
    }
    return sum;
  }

  /** Whole rows under one index: the form of loop that the JIT compiler turns into SIMD. */
  private static void addFour(float[] sum, float[] factors, float[][] rows, int k) {
    float[] a = rows[k];
    float[] b = rows[k + 1];
    float[] c = rows[k + 2];
    float[] d = rows[k + 3];
    float fa = factors[k];
    float fb = factors[k + 1];
    float fc = factors[k + 2];
    float fd = factors[k + 3];
    for (int i = 0; i < sum.length; i++) {
      sum[i] += (fa * a[i] + fb * b[i]) + (fc * c[i] + fd * d[i]);
    }
  }

  private static void addOne(float[] sum, float factor, float[] row) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * row[i];
    }
  }
}
