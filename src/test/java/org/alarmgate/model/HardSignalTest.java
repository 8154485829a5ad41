package org.alarmgate.model;

import static org.alarmgate.alarm.Verdict.LIKELY_FALSE;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Samples;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.TextbookPatient;
import org.alarmgate.wfdb.Annotation;
import org.alarmgate.wfdb.RecordFile;
import org.alarmgate.wfdb.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shipped model on real noise, real Holter arrhythmias, and evidence of any shape. */
class HardSignalTest {
  private static final OnnxScorer SCORER = OnnxScorer.load(Path.of("models/default"));
  private static final Evidence ASYSTOLE =
      new TextbookPatient().sinus(78, 30).pause(4.5).evidence();

  @ParameterizedTest
  @ValueSource(strings = {"em", "ma", "bw"})
  void s3RecordedNoiseIsNeverTakenForAHeartbeat(String record) {
    Signal noise =
        RecordFile.find(Shared.data("nstdb").resolve(record)).get(0).read().signals().get(0);
    float[] all = Resampler.resample(noise.samples(), noise.rateHz(), 250);
    List<String> fooled = new ArrayList<>();
    for (int trial = 0; trial < 40; trial++) {
      List<Waveform> noisy = new ArrayList<>();
      for (Waveform clean : ASYSTOLE.waveforms()) {
        float[] samples = clean.samples().clone();
        double gain = Samples.span(samples, 0, 2500) * Math.pow(2, trial % 5 - 2);
        int offset = trial * 10_000 + noisy.size() * 2500;
        for (int i = samples.length - 2500; i < samples.length; i++) {
          samples[i] += (float) (gain * (all[offset + i] - all[offset + samples.length - 2500]));
        }
        noisy.add(new Waveform(clean.channel(), clean.start(), clean.rateHz(), samples));
      }
      Assessment assessment = SCORER.assess(Kind.ASYSTOLE, Evidence.at(ASYSTOLE.alarmAt(), noisy));
      if (assessment.verdict() == LIKELY_FALSE) {
        fooled.add(trial + ": " + assessment.summary());
      }
    }

    assertThat(fooled).isEmpty();
  }

  /** The network learned from these records, so this guards against faults and measures nothing. */
  @Test
  void noHolterArrhythmiaIsLikelyFalse() {
    Map<String, Kind> kinds =
        Map.of(
            "(VT",
            Kind.VENTRICULAR_TACHYCARDIA,
            "(VFL",
            Kind.VENTRICULAR_FIBRILLATION,
            "(VF",
            Kind.VENTRICULAR_FIBRILLATION,
            "(VFIB",
            Kind.VENTRICULAR_FIBRILLATION,
            "(ASYS",
            Kind.ASYSTOLE);
    Map<String, Assessment> episodes = new TreeMap<>();
    for (RecordFile file : RecordFile.find(Shared.data("vfdb"))) {
      List<Waveform> leads = file.read().waveforms(Instant.EPOCH);
      List<Annotation> marks = file.annotations();
      for (int i = 0; i + 1 < marks.size(); i++) {
        Annotation onset = marks.get(i);
        if (kinds.containsKey(onset.note())
            && marks.get(i + 1).sample() - onset.sample() >= 4 * 250) {
          Instant alarm = Instant.EPOCH.plusMillis(4 * onset.sample() + 4500);
          episodes.put(
              file.name() + onset,
              SCORER.assess(kinds.get(onset.note()), Evidence.at(alarm, leads)));
        }
      }
    }

    assertThat(episodes).hasSizeGreaterThan(50);
    assertThat(episodes.entrySet())
        .noneMatch(episode -> episode.getValue().verdict() == LIKELY_FALSE);
  }

  @Test
  void ofTwelveLeadsTheLiveOnesAreRead() {
    Evidence healthy = new TextbookPatient().sinus(78, 30).evidence();
    float[] beats = healthy.waveforms().get(0).samples();
    List<Waveform> leads =
        Stream.of("I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6")
            .map(
                name ->
                    new Waveform(
                        new Channel(Channel.Type.ECG, name),
                        Instant.EPOCH,
                        250,
                        name.equals("aVL") ? beats : new float[beats.length]))
            .toList();

    assertThat(SCORER.assess(Kind.ASYSTOLE, Evidence.at(healthy.alarmAt(), leads)).reason())
        .isEqualTo("lead aVL shows a regular rhythm at 78");
  }

  @Test
  void chestCompressionsDoNotOverruleASlowEcg() {
    List<Waveform> slow = new TextbookPatient().sinus(34, 30).waveforms();
    List<Waveform> pumped = new TextbookPatient().sinus(110, 30).waveforms();

    Assessment assessment =
        SCORER.assess(
            Kind.EXTREME_BRADYCARDIA,
            Evidence.at(slow.get(0).end(), List.of(slow.get(0), pumped.get(2), pumped.get(3))));

    assertThat(assessment.verdict()).isEqualTo(Verdict.LIKELY_TRUE);
    assertThat(assessment.reason()).isEqualTo("lead II shows a rate down to 34");
  }

  @Test
  void threadsGetTheSameAssessment() {
    assertThat(
            IntStream.range(0, 24)
                .parallel()
                .mapToObj(i -> SCORER.assess(Kind.ASYSTOLE, ASYSTOLE))
                .distinct())
        .hasSize(1);
  }

  @Property(seed = "1", tries = 150)
  void noRateGainGapOrCutMakesAnAsystoleLikelyFalseOrBreaksTheScorer(@ForAll long seed) {
    Random random = new Random(seed);
    List<Waveform> changed = ASYSTOLE.waveforms().stream().map(w -> mangled(w, random)).toList();
    Instant alarm = ASYSTOLE.alarmAt();

    Assessment atAlarm = SCORER.assess(Kind.ASYSTOLE, Evidence.at(alarm, changed));
    Assessment later =
        SCORER.assess(
            Kind.ASYSTOLE, new Evidence(alarm, alarm.plusMillis(random.nextInt(90_000)), changed));

    assertThat(atAlarm.verdict()).isNotEqualTo(LIKELY_FALSE);
    assertThat(List.of(atAlarm.reason(), later.reason()))
        .allMatch(reason -> reason.matches("[a-z][ -~]{10,110}"))
        .doesNotContain("the model failed");
    assertThat(later.probability().orElse(1)).isBetween(atAlarm.probability().orElse(1), 1.0);
  }

  private static Waveform mangled(Waveform clean, Random random) {
    double rate = List.of(0.5, 20.0, 62.5, 128.0, 500.0, 2000.0).get(random.nextInt(6));
    float gain = List.of(1f, 1f, 1f, -1f, 0f, 1e-30f, 1e3f, 1e35f).get(random.nextInt(8));
    float[] samples = Resampler.resample(clean.samples(), clean.rateHz(), rate);
    for (int i = 0; i < samples.length; i++) {
      samples[i] *= gain;
    }
    int gap = random.nextInt(samples.length);
    Arrays.fill(
        samples,
        gap,
        Math.min(samples.length, gap + (int) (random.nextDouble(6) * rate)),
        Float.NaN);
    return new Waveform(clean.channel(), clean.start(), rate, samples)
        .slice(
            clean.start().plusMillis(random.nextInt(36_000)),
            clean.end().minusMillis(random.nextBoolean() ? 0 : random.nextInt(5000)));
  }
}
