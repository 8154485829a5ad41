package org.alarmgate.training.ecg;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.alarmgate.signal.EcgNetwork;
import org.alarmgate.signal.Filters;
import org.alarmgate.signal.Trace;
import org.alarmgate.training.Progress;
import org.alarmgate.wfdb.RecordFile;

/**
 * Trains an {@link EcgNetwork} with AdamW. The same records, steps and seed give the same weights.
 */
public final class EcgTraining {
  private static final int BATCH = 12;
  private static final double PEAK_RATE = 3e-3;
  private static final double DECAY = 0.03;
  private static final double MOMENTUM = 0.9;
  private static final double MEMORY = 0.99;
  private static final int WARM_UP_STEPS = 100;

  private final NetworkWeights network;
  private final List<float[]> means;
  private final List<float[]> squares;

  /** The mean loss of the first and of the last twentieth of the steps. */
  public record Result(NetworkWeights network, double firstLoss, double lastLoss) {}

  private EcgTraining(int width, Random random) {
    network = NetworkWeights.blank(width);
    means = network.blank().rows();
    squares = network.blank().rows();
    for (int l = 0; l < network.layers().size(); l++) {
      for (float[] row : network.layers().get(l).weights()) {
        double spread = (l == 0 ? 1.4 : 0.5) / Math.sqrt(row.length);
        for (int i = 0; i < row.length - 1; i++) {
          row[i] = (float) (spread * random.nextGaussian());
        }
      }
    }
  }

  /**
   * Trains a new network.
   *
   * @param annotated two-lead ECG with annotations of beats, of rhythms, or of both
   * @param noise recordings of electrode noise without heartbeats
   */
  public static Result run(
      List<RecordFile> annotated,
      List<RecordFile> noise,
      int width,
      int steps,
      long seed,
      Progress progress) {
    TrainingSet trainingSet =
        new TrainingSet(
            progress.map("reading", annotated, Holter::read),
            noise.stream()
                .flatMap(f -> Arrays.stream(Holter.atNetworkRate(f.read().signals())))
                .toList());
    Random random = new Random(seed);
    EcgTraining training = new EcgTraining(width, random);
    double[] losses = new double[steps];
    for (int step = 0; step < steps; step++) {
      List<Gradient> batch =
          Arrays.stream(random.longs(BATCH).toArray())
              .parallel()
              .mapToObj(exampleSeed -> training.gradient(trainingSet, new Random(exampleSeed)))
              .toList();
      double rate = PEAK_RATE * Math.min((step + 1.0) / WARM_UP_STEPS, 1 - (double) step / steps);
      training.update(batch, rate, step + 1);
      losses[step] = batch.stream().mapToDouble(Gradient::loss).sum() / BATCH;
      progress.report("steps", step + 1, steps);
    }
    int part = Math.max(1, steps / 20);
    return new Result(
        training.network,
        Arrays.stream(losses, 0, part).sum() / part,
        Arrays.stream(losses, steps - part, steps).sum() / part);
  }

  private Gradient gradient(TrainingSet trainingSet, Random random) {
    TrainingExample example = trainingSet.next(random);
    float[] signal = example.signal;
    if (RandomChoices.chance(random, 0.3)) {
      // A monitor's own noise filter.
      signal = Filters.lowPass(signal, Trace.RATE_HZ, RandomChoices.uniform(random, 18, 40));
    }
    double scale = StrictMath.exp(0.4 * random.nextGaussian());
    return Gradient.of(network, EcgNetwork.input(EcgNetwork.band(signal), scale), example);
  }

  private void update(List<Gradient> batch, double rate, int step) {
    List<float[]> weights = network.rows();
    List<List<float[]>> slopes = batch.stream().map(g -> g.slopes().rows()).toList();
    double unbias =
        Math.sqrt(1 - StrictMath.pow(MEMORY, step)) / (1 - StrictMath.pow(MOMENTUM, step));
    for (int r = 0; r < weights.size(); r++) {
      float[] row = weights.get(r);
      float[] mean = means.get(r);
      float[] square = squares.get(r);
      float[] slope = new float[row.length];
      for (List<float[]> one : slopes) {
        float[] part = one.get(r);
        for (int i = 0; i < row.length; i++) {
          slope[i] += part[i];
        }
      }
      for (int i = 0; i < row.length; i++) {
        mean[i] = (float) (MOMENTUM * mean[i] + (1 - MOMENTUM) * slope[i]);
        square[i] = (float) (MEMORY * square[i] + (1 - MEMORY) * slope[i] * slope[i]);
        row[i] -=
            (float) (rate * (unbias * mean[i] / (Math.sqrt(square[i]) + 1e-8) + DECAY * row[i]));
      }
    }
  }
}
