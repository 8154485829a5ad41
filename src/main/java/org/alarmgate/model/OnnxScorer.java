package org.alarmgate.model;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.features.LookBack;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.features.VerdictGuard;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;
import org.alarmgate.signal.Waveform;
import org.alarmgate.support.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Judges alarms with the model in a folder, behind the guard of {@link VerdictGuard}. */
public final class OnnxScorer implements Scorer, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OnnxScorer.class);
  private static final int MAX_MODEL_BYTES = 256 << 20;
  private static final int WARM_UP_ROUNDS = 2;

  private final Manifest manifest;
  private final OnnxModel model;
  private final OnnxEcgNetwork network;

  private OnnxScorer(Manifest manifest, OnnxModel model, OnnxEcgNetwork network) {
    this.network = network;
    this.manifest = manifest;
    this.model = model;
  }

  /**
   * Loads, checks and warms up a model. The caller closes it.
   *
   * @throws BadInputException naming the file, the key and what was expected
   */
  public static OnnxScorer load(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(
          "%s: no such folder, expected one with %s and %s"
              .formatted(folder, Manifest.FILE, Manifest.MODEL_FILE));
    }
    Manifest manifest = Manifest.read(folder.resolve(Manifest.FILE));
    byte[] graph = read(folder, Manifest.MODEL_FILE, manifest);
    OnnxEcgNetwork network =
        new OnnxEcgNetwork(
            manifest.files().containsKey(Manifest.NETWORK_FILE)
                ? read(folder, Manifest.NETWORK_FILE, manifest)
                : OnnxEcgNetwork.firstGraph(),
            folder.resolve(Manifest.NETWORK_FILE));
    OnnxScorer scorer;
    try {
      scorer = new OnnxScorer(manifest, OnnxModel.open(graph, manifest, folder), network);
    } catch (RuntimeException e) {
      network.close();
      throw e;
    }
    try {
      scorer.warmUp();
    } catch (RuntimeException e) {
      scorer.close();
      throw new BadInputException(
          folder.resolve(Manifest.MODEL_FILE) + ": fails on a test signal: " + e.getMessage(), e);
    }
    return scorer;
  }

  private static byte[] read(Path folder, String name, Manifest manifest) {
    byte[] bytes = TextFiles.bytes(folder.resolve(name), MAX_MODEL_BYTES);
    String checksum = Manifest.checksum(bytes);
    if (!checksum.equals(manifest.files().get(name))) {
      throw new BadInputException(
          "%s: %s: is %s, expected %s, the checksum of %s"
              .formatted(
                  folder.resolve(Manifest.FILE),
                  manifest.files().size() == 1 ? "sha256" : "files",
                  manifest.files().get(name),
                  checksum,
                  name));
    }
    return bytes;
  }

  @Override
  public Duration history() {
    return manifest.input().readsOnlyRhythms() ? SignalAnalysis.RHYTHM_HISTORY : Evidence.HISTORY;
  }

  public Manifest manifest() {
    return manifest;
  }

  @Override
  public String model() {
    return manifest.name() + "/" + manifest.version();
  }

  @Override
  public Assessment assess(Kind kind, Evidence evidence) {
    try {
      return judge(kind, evidence);
    } catch (RuntimeException e) {
      LOG.warn("Model {} failed, so the alarm is unscored", model(), Failures.redacted(e));
      return Assessment.modelFailed(model());
    }
  }

  @Override
  public void close() {
    model.close();
    network.close();
  }

  private Assessment judge(Kind kind, Evidence evidence) {
    if (!manifest.kinds().contains(kind)) {
      return Assessment.unscored("the model does not judge this kind of alarm", model());
    }
    SignalAnalysis analysis = SignalAnalysis.of(kind, evidence, network);
    Optional<String> obstacle = analysis.unusable().or(() -> manifest.input().lacks(analysis));
    if (obstacle.isPresent()) {
      return Assessment.unscored(obstacle.get(), model());
    }
    double probability = model.probability(manifest.input().values(analysis));
    Assessment assessment =
        VerdictGuard.of(analysis, evidence).assess(probability, manifest.thresholds(), model());
    if (LookBack.mayChange(assessment)) {
      Input input = manifest.input();
      assessment =
          LookBack.of(
                  analysis,
                  then ->
                      input.readsOnlyRhythms() ? Optional.of(input.values(then)) : Optional.empty())
              .raise(assessment, model::probability, manifest.thresholds());
    }
    Optional<String> shortfall =
        assessment.verdict() == Verdict.LIKELY_TRUE
            ? Optional.empty()
            : analysis.shortfall(evidence);
    return shortfall.isPresent()
        ? Assessment.unscored(shortfall.get(), model())
        : assessment.withPulseLag(analysis.pulseLag());
  }

  /** Runs the whole path on a train of bumps, so that the first alarm meets compiled code. */
  private void warmUp() {
    List<Waveform> waveforms =
        List.of(
            bumps(new Channel(Channel.Type.ECG, "II"), 200, 0, 1),
            bumps(new Channel(Channel.Type.ABP, "ABP"), 4, 70, 50),
            bumps(new Channel(Channel.Type.PLETH, "PLETH"), 2, 0, 1));
    Instant end = waveforms.get(0).end();
    for (int round = 0; round < WARM_UP_ROUNDS; round++) {
      for (Kind kind : manifest.kinds()) {
        judge(kind, new Evidence(end.minusSeconds(round), end, waveforms));
      }
    }
  }

  private static Waveform bumps(Channel channel, int sharpness, double base, double height) {
    float[] samples = new float[30 * 250];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (float) (base + height * Math.pow(Math.sin(Math.PI * i / 200), 2 * sharpness));
    }
    return new Waveform(channel, Instant.EPOCH, 250, samples);
  }
}
