package org.alarmgate.features.pressure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.testing.TextbookPatient;
import org.apache.commons.math3.stat.correlation.KendallsCorrelation;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PressureFeaturesTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7})
  void correlationsAgreeWithCommonsMathDespiteTies(int lag) {
    Random random = new Random(lag);
    double[] a = random.ints(300, -9, 9).asDoubleStream().toArray();
    double[] b =
        IntStream.range(0, 300)
            .mapToDouble(i -> a[Math.max(0, i - lag)] + random.nextInt(9))
            .toArray();
    double[] early = Arrays.copyOf(a, 300 - lag);
    double[] late = Arrays.copyOfRange(b, lag, 300);
    FeatureList out = new FeatureList();

    new Correlations(a).describe(new Correlations(b), lag, out);

    assertThat((double) out.get("pearson"))
        .isCloseTo(new PearsonsCorrelation().correlation(early, late), within(1e-6));
    assertThat((double) out.get("kendall"))
        .isCloseTo(new KendallsCorrelation().correlation(early, late), within(1e-6));
    // With a lag, the ranks are still those of the whole series.
    assertThat((double) out.get("spearman"))
        .isCloseTo(
            new SpearmansCorrelation().correlation(early, late), within(lag == 0 ? 1e-6 : 1e-3));
  }

  @Test
  void fitsAParabolaExactly() {
    FeatureList out = new FeatureList();

    SeriesFeatures.describe(
        IntStream.rangeClosed(0, 100)
            .mapToDouble(i -> i / 50.0)
            .map(t -> 5 - 2 * t + 3 * t * t)
            .toArray(),
        out);

    assertThat(out.get("parabola.start")).isCloseTo(5, within(1e-4f));
    assertThat(out.get("parabola.slope")).isCloseTo(-2, within(1e-4f));
    assertThat(out.get("parabola.curvature")).isCloseTo(3, within(1e-4f));
  }

  @Test
  void aPauseShowsInTheLastQuarterOnly() {
    PressureFeatures set = new PressureFeatures();
    float[] values =
        set.extract(
            SignalAnalysis.of(
                Kind.ASYSTOLE,
                new TextbookPatient().sinus(90, 30).pause(6).evidence(),
                OnnxEcgNetwork.first()));
    Function<String, Float> feature = name -> values[set.names().indexOf(name)];

    assertThat(feature.apply("abp.quarter1.range")).isGreaterThan(40);
    assertThat(feature.apply("abp.quarter4.range")).isLessThan(5);
    assertThat(feature.apply("beats.half1.energy")).isBetween(12f, 13.1f);
    assertThat(feature.apply("beats.quarter4.energy")).isZero();
    assertThat(feature.apply("abp.delta.mean")).isCloseTo(0, within(1e-4f));
  }
}
