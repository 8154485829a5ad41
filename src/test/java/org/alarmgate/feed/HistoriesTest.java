package org.alarmgate.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.WaveBlock;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;

class HistoriesTest {
  private static final Channel LEAD = new Channel(Channel.Type.ECG, "II");
  private static final Origin ORIGIN =
      new Origin("M", "", new Bed("ICU", "", "1", ""), new Patient("P", ""));

  private final Histories histories = new Histories();

  @Property(tries = 200, seed = "5")
  void blocksOfAnyLengthInAnyOrderWithResendsGiveTheSameSignal(@ForAll long seed) {
    Random random = new Random(seed);
    double rate = List.of(60.0, 62.5, 128.0, 240.0, 500.0).get(random.nextInt(5));
    int total = (int) (rate * 20);
    List<WaveBlock> blocks = new ArrayList<>();
    for (int at = 0; at < total; ) {
      int to = Math.min(total, at + (int) (rate * (0.2 + 3 * random.nextDouble())));
      blocks.add(ramp(at, to, rate));
      if (random.nextInt(4) == 0) {
        blocks.add(ramp(at, to, rate));
      }
      at = to;
    }
    Collections.shuffle(blocks, random);
    Histories fresh = new Histories();
    blocks.forEach(block -> fresh.add(new Item.Wave(ORIGIN, block), 0));
    assertThat(signal(fresh, 0, 20).samples()).containsExactly(counting(0, total));
  }

  @Test
  void overlapCountsOnce() {
    add(ramp(0, 300, 100), ramp(150, 400, 100));
    assertThat(signal(histories, 0, 9).samples()).containsExactly(counting(0, 400));
  }

  @Test
  void gapIsMissingSignalUntilItsLateBlockComes() {
    add(ramp(0, 100, 100), ramp(200, 300, 100));
    assertThat(Arrays.copyOfRange(signal(histories, 0, 3).samples(), 100, 200))
        .containsOnly(Float.NaN);
    add(ramp(100, 200, 100));
    assertThat(signal(histories, 0, 3).samples()).containsExactly(counting(0, 300));
  }

  @Test
  void blocksThatAreAlwaysTwoSamplesShortNeitherDriftNorLeaveHoles() {
    for (int second = 0; second < 100; second++) {
      add(ramp(second * 60, second * 60 + 58, 60));
    }
    Waveform pleth = signal(histories, 0, 100);
    assertThat(pleth.samples()).doesNotContain(Float.NaN);
    assertThat(pleth.end())
        .isCloseTo(Hl7.T0.plusSeconds(100), within(100, java.time.temporal.ChronoUnit.MILLIS));
  }

  @Test
  void keepsFiveMinutesAndLittleMore() {
    for (int second = 0; second < 600; second++) {
      add(ramp(second * 10, second * 10 + 10, 10));
    }
    assertThat(signal(histories, 0, 600).start())
        .isBetween(Hl7.T0.plusSeconds(280), Hl7.T0.plusSeconds(300));
    histories.expire(Duration.ofSeconds(301).toNanos());
    assertThat(histories.size()).isZero();
  }

  @Test
  void s3_clockSetBackDropsTheSignalThatWouldPassForThePresent() {
    add(ramp(0, 6000, 100));
    add(new WaveBlock(LEAD, Hl7.T0.plusSeconds(55), 100, new double[100], 1, 0));
    Waveform left = signal(histories, 0, 60);
    assertThat(left.start()).isEqualTo(Hl7.T0.plusSeconds(55));
    assertThat(left.end()).isEqualTo(Hl7.T0.plusSeconds(56));
  }

  @Test
  void oneAncientBlockIsIgnoredButAStreamOfThemIsANewClock() {
    add(ramp(36_000, 36_100, 10), ramp(0, 10, 10));
    assertThat(histories.view(ORIGIN, 0).newest()).contains(Hl7.T0.plusSeconds(3610));
    add(ramp(10, 20, 10), ramp(20, 30, 10));
    assertThat(signal(histories, 0, 300).samples()).containsExactly(counting(0, 30));
  }

  private void add(WaveBlock... blocks) {
    for (WaveBlock block : blocks) {
      histories.add(new Item.Wave(ORIGIN, block), 0);
    }
  }

  /** Each sample is its own index, and the time is rounded to a millisecond as on the wire. */
  private static WaveBlock ramp(int from, int to, double rate) {
    return new WaveBlock(
        LEAD,
        Hl7.T0.plusMillis(Math.round(from * 1000.0 / rate)),
        rate,
        IntStream.range(from, to).asDoubleStream().toArray(),
        1,
        0);
  }

  private static float[] counting(int from, int to) {
    float[] samples = new float[to - from];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (float) (from + i);
    }
    return samples;
  }

  private static Waveform signal(Histories of, int from, int to) {
    return of.view(ORIGIN, 0).waveforms(Hl7.T0.plusSeconds(from), Hl7.T0.plusSeconds(to)).get(0);
  }
}
