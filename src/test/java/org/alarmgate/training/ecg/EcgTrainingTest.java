package org.alarmgate.training.ecg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.Slow;
import org.alarmgate.training.Progress;
import org.alarmgate.wfdb.RecordFile;
import org.junit.jupiter.api.Test;

@Slow
class EcgTrainingTest {
  @Test
  void qrsDetectionOnMitBihReachesItsTarget() {
    QrsAccuracy all =
        QrsAccuracy.total(
            RecordFile.find(Shared.data("mitdb")).stream().map(QrsAccuracy::of).toList());

    assertThat(all.found() + all.missed()).isEqualTo(109_494);
    assertThat(all.sensitivity()).isGreaterThan(0.995);
    assertThat(all.predictivity()).isGreaterThan(0.995);
  }

  @Test
  void backPropagationAgreesWithFiniteDifferencesInEveryLayer() {
    Random random = new Random(1);
    NetworkWeights network = NetworkWeights.blank(32);
    for (float[] row : network.rows()) {
      for (int i = 0; i < row.length; i++) {
        row[i] = (float) (0.05 * random.nextGaussian());
      }
    }
    TrainingExample example = new TrainingExample();
    for (int i = 0; i < TrainingExample.SAMPLES; i++) {
      example.signal[i] = (float) random.nextGaussian();
    }
    example.teachBeat(300, Holter.Origin.VENTRICULAR);
    NetworkWeights slopes = Gradient.of(network, example.signal, example).slopes();

    for (int layer = 0; layer < network.layers().size(); layer++) {
      float[] weights = network.layers().get(layer).weights()[0];
      float weight = weights[2];
      weights[2] = weight + 0.005f;
      double above = Gradient.of(network, example.signal, example).loss();
      weights[2] = weight - 0.005f;
      double below = Gradient.of(network, example.signal, example).loss();
      weights[2] = weight;
      double slope = slopes.layers().get(layer).weights()[0][2];

      assertThat((above - below) / 0.01)
          .as("layer %s", layer)
          .isCloseTo(slope, within(5e-5 + 0.05 * Math.abs(slope)));
    }
  }

  @Test
  void trainingLowersTheLossAndRepeatsExactly() {
    List<RecordFile> ecg = RecordFile.find(Shared.data("mitdb").resolve("223"));
    List<RecordFile> noise = RecordFile.find(Shared.data("nstdb").resolve("em"));

    EcgTraining.Result result = EcgTraining.run(ecg, noise, 32, 30, 1, Progress.NONE);

    assertThat(result.lastLoss()).isLessThan(0.8 * result.firstLoss());
    assertThat(EcgTraining.run(ecg, noise, 32, 30, 1, Progress.NONE).network().toOnnx())
        .isEqualTo(result.network().toOnnx());
  }
}
