package org.alarmgate.motion;

import boofcv.struct.image.GrayF32;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;

/**
 * Scales and smooths a picture in one pass, and repeats its edge into a margin so that a window
 * around any point lies inside. BoofCV's own filters would each be a pass, on its shared threads.
 */
final class Resampler {
  static final int MARGIN = 8;

  /** In output pixels. Enough to stop aliasing and to average sensor noise. */
  private static final double SIGMA = 0.8;

  private final Axis columns;
  private final Axis rows;
  private final float[] line;

  /** The input rows in use, each an array of its own so that their sum is vectorised. */
  private final float[][] recent;

  /** Output pixels are {@code step} input pixels apart; the input has a margin of its own. */
  Resampler(int width, int height, int inputMargin, double step) {
    columns = new Axis(width, inputMargin, step);
    rows = new Axis(height, inputMargin, step);
    line = new float[width + 2 * inputMargin];
    recent = new float[rows.taps][line.length];
  }

  GrayF32 newImage() {
    return new GrayF32(columns.first.length, rows.first.length);
  }

  void apply(Frame input, GrayF32 output) {
    apply(
        (row, y) -> {
          for (int x = 0, start = y * row.length; x < row.length; x++) {
            row[x] = input.pixels[start + x] & 0xFF;
          }
        },
        output);
  }

  void apply(GrayF32 input, GrayF32 output) {
    apply((row, y) -> System.arraycopy(input.data, y * row.length, row, 0, row.length), output);
  }

  private void apply(ObjIntConsumer<float[]> readRow, GrayF32 output) {
    int read = 0;
    for (int y = 0; y < output.height; y++) {
      for (; read < rows.first[y] + rows.taps; read++) {
        readRow.accept(recent[read % rows.taps], read);
      }
      Arrays.fill(line, 0);
      for (int tap = 0; tap < rows.taps; tap++) {
        float[] source = recent[(rows.first[y] + tap) % rows.taps];
        float weight = rows.weights[y * rows.taps + tap];
        for (int x = 0; x < source.length; x++) {
          line[x] += weight * source[x];
        }
      }
      writeLine(output, y);
    }
  }

  private void writeLine(GrayF32 output, int y) {
    int taps = columns.taps;
    for (int x = 0; x < output.width; x++) {
      float sum = 0;
      for (int tap = 0, from = columns.first[x]; tap < taps; tap++) {
        sum += columns.weights[x * taps + tap] * line[from + tap];
      }
      output.data[y * output.width + x] = sum;
    }
  }

  /** Gaussian weights along one direction: output i sums {@code taps} inputs from first[i]. */
  private static final class Axis {
    final int taps;
    final int[] first;
    final float[] weights;

    Axis(int length, int inputMargin, double step) {
      int inner = (int) Math.ceil(length / step);
      int padded = length + 2 * inputMargin;
      double sigma = Math.max(SIGMA * step, 0.6);
      taps = Math.min(padded, (int) Math.ceil(5 * sigma));
      first = new int[inner + 2 * MARGIN];
      weights = new float[first.length * taps];
      for (int i = 0; i < first.length; i++) {
        int nearest = Math.max(0, Math.min(inner - 1, i - MARGIN));
        double centre = (nearest + 0.5) * step - 0.5 + inputMargin;
        first[i] = Math.max(0, Math.min(padded - taps, (int) Math.ceil(centre - taps / 2.0)));
        float total = 0;
        for (int tap = 0; tap < taps; tap++) {
          double distance = (first[i] + tap - centre) / sigma;
          weights[i * taps + tap] = (float) Math.exp(-distance * distance / 2);
          total += weights[i * taps + tap];
        }
        for (int tap = 0; tap < taps; tap++) {
          weights[i * taps + tap] /= total;
        }
      }
    }
  }
}
