package org.alarmgate.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class ResamplerTest {
  private static final Channel LEAD = new Channel(Channel.Type.ECG, "II");
  private static final Instant END = Instant.EPOCH.plusSeconds(8);

  @Property(seed = "1", tries = 50)
  void keepsASlowWaveAndItsTimingAtAnyRate(@ForAll @DoubleRange(min = 50, max = 1000) double rate) {
    float[] out = Resampler.before(sine(5, rate), END, Duration.ofSeconds(4), 125).samples();

    assertThat(out).hasSize(500);
    for (int i = 0; i < 490; i++) {
      assertThat((double) out[i])
          .isCloseTo(Math.sin(2 * Math.PI * 5 * (4 + i / 125.0)), within(0.02));
    }
  }

  @Test
  void doesNotFoldAFastWaveIntoTheHeartsBand() {
    float[] out = Resampler.resample(sine(120, 500).samples(), 500, 125);

    assertThat(Samples.rms(out, 10, out.length - 10)).isLessThan(0.01);
  }

  @Test
  void readsNothingFromTheEndOn() {
    Waveform spoiled = sine(5, 250);
    Arrays.fill(spoiled.samples(), 2000, 2500, 1e6f);

    assertThat(Resampler.before(spoiled, END, Duration.ofSeconds(4), 125).samples())
        .isEqualTo(Resampler.before(sine(5, 250), END, Duration.ofSeconds(4), 125).samples());
  }

  @Test
  void aTraceKnowsItsGapsButBridgesSingleSamples() {
    Waveform wave = sine(5, 250);
    Arrays.fill(wave.samples(), 1000, 1250, Float.NaN);
    wave.samples()[1900] = Float.POSITIVE_INFINITY;

    Trace trace = Trace.before(wave, END, Duration.ofSeconds(20));

    assertThat(trace.start()).isEqualTo(-8);
    assertThat(trace.missingSeconds(-8, 0)).isCloseTo(1, within(0.01));
    assertThat(trace.reachesEnd()).isTrue();
    assertThat(Trace.before(wave, wave.end().plusMillis(300), Duration.ofSeconds(20)).reachesEnd())
        .isFalse();
  }

  @Test
  void aBandPassKeepsItsBandInPlaceAndDropsTheRest() {
    float[] inside = sine(8, 250).samples();

    assertThat(Samples.correlation(inside, 250, Filters.bandPass(inside, 250, 1, 30), 250, 2000))
        .isGreaterThan(0.9999);
    assertThat(Samples.rms(Filters.bandPass(sine(0.1, 250).samples(), 250, 1, 30), 500, 2000))
        .isLessThan(0.01);
    assertThat(Samples.rms(Filters.bandPass(sine(100, 250).samples(), 250, 1, 30), 500, 2000))
        .isLessThan(0.01);
  }

  private static Waveform sine(double hz, double rate) {
    float[] samples = new float[(int) (10 * rate)];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (float) Math.sin(2 * Math.PI * hz * i / rate);
    }
    return new Waveform(LEAD, Instant.EPOCH, rate, samples);
  }
}
