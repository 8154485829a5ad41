package org.alarmgate.features.clusters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.alarmgate.testing.TextbookPatient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class BeatClustersTest {
  private static float[] lead(TextbookPatient patient, int lead) {
    return patient.waveforms().get(lead).samples();
  }

  private static double feature(double[] segment, String name) {
    return segment[Segments.NAMES.indexOf(name)];
  }

  @Test
  void hasAsManyFeaturesAsThePaper() {
    assertThat(Segments.NAMES).hasSize(84).doesNotHaveDuplicates();
    assertThat(LeadFeatures.CITYBLOCK.names()).hasSize(31);
    assertThat(LeadFeatures.EUCLIDEAN.names()).hasSize(31);
    assertThat(LeadFeatures.WAVELET.names()).hasSize(120);
    assertThat(LeadFeatures.LOW_LEVEL.names()).hasSize(588);
    assertThat(LeadFeatures.COMBINED.names()).hasSize(151);
  }

  @Test
  void findsTheWavesWhereTheyWereDrawn() {
    double[] beat = Segments.of(lead(new TextbookPatient().sinus(60, 20), 0), 250)[10];

    assertThat(feature(beat, "p-r.x")).isCloseTo(0.15, within(0.015));
    assertThat(feature(beat, "r-s.x")).isCloseTo(0.03, within(0.01));
    assertThat(feature(beat, "r-t.x")).isCloseTo(0.27, within(0.015));
    assertThat(feature(beat, "r.y")).isCloseTo(1, within(0.15));
    assertThat(feature(beat, "r-next.x")).isCloseTo(1, within(0.01));
    assertThat(feature(beat, "r-next2.x")).isCloseTo(2, within(0.01));
  }

  @Test
  void readsAnInvertedLead() {
    double[] beat = Segments.of(lead(new TextbookPatient().sinus(60, 20), 1), 250)[10];

    assertThat(feature(beat, "r.y")).isCloseTo(-0.7, within(0.1));
    assertThat(feature(beat, "r-t.x")).isCloseTo(0.27, within(0.015));
  }

  @Test
  void aPauseThatLastsToTheAlarmIsTheLastInterval() {
    double[][] beats = Segments.of(lead(new TextbookPatient().sinus(60, 20).pause(4), 0), 250);

    assertThat(feature(beats[beats.length - 1], "r-next.x")).isCloseTo(5, within(0.05));
  }

  @ParameterizedTest
  @EnumSource(Distance.class)
  void keepsVentricularBeatsApartFromSinusBeats(Distance distance) {
    double[][] beats =
        Segments.of(lead(new TextbookPatient().sinus(70, 40).ventricular(160, 5), 0), 250);
    List<Set<Boolean>> downwards =
        KMeans.cluster(beats, 5, distance).stream()
            .map(
                c ->
                    Arrays.stream(c.members())
                        .mapToObj(b -> feature(beats[b], "r.y") < 0)
                        .collect(Collectors.toSet()))
            .toList();

    assertThat(downwards).hasSize(5).containsOnly(Set.of(true), Set.of(false));
  }

  @ParameterizedTest
  @CsvSource({"CITYBLOCK, 2", "SQUARED_EUCLIDEAN, 4"})
  void centresOnTheMedianOrTheMeanAndPutsTheSmallestFirst(Distance distance, double centre) {
    double[][] rows = {{9}, {1}, {1000}, {2}};

    assertThat(KMeans.cluster(rows, 2, distance))
        .extracting(c -> c.centre()[0])
        .containsExactly(1000.0, centre);
  }

  @Test
  void makesNoMoreClustersThanThereAreDifferentRows() {
    assertThat(KMeans.cluster(new double[][] {{1}, {1}, {2}}, 5, Distance.CITYBLOCK)).hasSize(2);
  }

  @Test
  void theMedianIsThatOfTheSortedValues() {
    Random random = new Random(1);
    for (int n = 1; n < 60; n++) {
      double[] values = random.ints(n, 0, 12).asDoubleStream().toArray();
      double middle = Arrays.stream(values).sorted().toArray()[n / 2];

      assertThat(Distance.CITYBLOCK.centre(values)).isEqualTo(middle);
    }
  }

  @Test
  void waveletDetailsIgnorePolynomialsAndKeepEnergy() {
    double[] polynomial =
        IntStream.range(0, 2048).mapToDouble(i -> Math.pow(i / 1000.0, 7)).toArray();
    // In the middle of the third level's octave, and far from the ends.
    double[] burst =
        IntStream.range(0, 8192)
            .mapToDouble(i -> Math.sin(0.55 * i) * Math.exp(-Math.pow((i - 4096) / 200.0, 2)))
            .toArray();
    double[] energies =
        Wavelets.details(burst).stream().mapToDouble(BeatClustersTest::energy).toArray();

    assertThat(Wavelets.details(polynomial)).allMatch(detail -> energy(detail) < 1e-12);
    assertThat(Arrays.stream(energies).sum() / energy(burst)).isCloseTo(1, within(1e-6));
    assertThat(energies[2] / energy(burst)).isGreaterThan(0.9);
  }

  private static double energy(double[] values) {
    return Arrays.stream(values).map(value -> value * value).sum();
  }
}
