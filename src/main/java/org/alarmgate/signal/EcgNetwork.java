package org.alarmgate.signal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * A small residual network that reads one ECG lead and marks it every 32 ms, seeing about 2 s to
 * either side. It learned from annotated Holter recordings with added noise and never from alarms,
 * so it is the same in every fold of a cross-validation. {@code alarmgate train-ecg} makes it.
 */
public record EcgNetwork(List<Convolution> layers) {
  /** Samples at {@link Trace#RATE_HZ} to one frame of marks. */
  public static final int STRIDE = 4;

  private static final int WIDTH = 32;
  private static final int FIRST_TAPS = 17;
  private static final List<Integer> DILATIONS = List.of(1, 2, 4, 8, 16, 32, 1, 3);
  private static final String RESOURCE = "ecg-network.bin";

  /** A lead smaller than this is not magnified further, or ripple would look like beats. */
  private static final double MIN_SCALE_MV = 0.2;

  /** What the network gives a probability of, in the order of its outputs. */
  public enum Mark {
    /** The middle of a QRS complex. */
    BEAT,
    /** That the beat here starts in the ventricles. */
    VENTRICULAR,
    /** Ventricular tachycardia, flutter or fibrillation. */
    RUN,
    /** Flutter or fibrillation. */
    FIBRILLATION,
    /** Artifact of about the size of a beat. */
    NOISE
  }

  private static final class Shipped {
    static final EcgNetwork NETWORK = load();

    private static EcgNetwork load() {
      try (InputStream in = requireNonNull(EcgNetwork.class.getResourceAsStream(RESOURCE))) {
        ByteBuffer bytes = ByteBuffer.wrap(in.readAllBytes());
        EcgNetwork network = blank();
        network.rows().forEach(bytes.asFloatBuffer()::get);
        return network;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  public EcgNetwork {
    layers = List.copyOf(layers);
  }

  static EcgNetwork shipped() {
    return Shipped.NETWORK;
  }

  /** With every weight zero. */
  public static EcgNetwork blank() {
    List<Convolution> layers = new ArrayList<>();
    layers.add(Convolution.blank(1, WIDTH, FIRST_TAPS, 1, STRIDE));
    DILATIONS.forEach(dilation -> layers.add(Convolution.blank(WIDTH, WIDTH, 3, dilation, 1)));
    layers.add(Convolution.blank(WIDTH, Mark.values().length, 1, 1, 1));
    return new EcgNetwork(layers);
  }

  /** The band of a lead, at {@link Trace#RATE_HZ}, that every monitor passes. */
  public static float[] band(float[] millivolts) {
    return Filters.bandPass(millivolts, Trace.RATE_HZ, 0.8, 32);
  }

  /** The height of a typical beat in a lead's {@link #band}. */
  public static double scale(float[] band) {
    int block = (int) (2 * Trace.RATE_HZ);
    double[] spans = new double[Math.max(1, band.length / block)];
    Arrays.setAll(
        spans, i -> Samples.span(band, band.length - (i + 1) * block, band.length - i * block));
    return Math.max(MIN_SCALE_MV, Samples.quantile(spans, 0.4));
  }

  /** The network's input: beats about 2 high, and far larger swings pressed down to 6. */
  public static float[] input(float[] band, double scale) {
    float[] input = new float[band.length];
    for (int i = 0; i < input.length; i++) {
      double x = 3 * band[i] / scale;
      input[i] = (float) (x / (1 + Math.abs(x) / 6));
    }
    return input;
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

  /** The weights as big-endian floats. */
  public byte[] toBytes() {
    ByteBuffer bytes =
        ByteBuffer.allocate(Float.BYTES * rows().stream().mapToInt(r -> r.length).sum());
    rows().forEach(bytes.asFloatBuffer()::put);
    return bytes.array();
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
}
