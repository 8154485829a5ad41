package org.alarmgate.features;

import static org.alarmgate.features.ChannelEvidence.best;
import static org.alarmgate.signal.Samples.ramp;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.alarmgate.alarm.Kind;
import org.alarmgate.signal.Beat;

/**
 * The features of the default model. Each runs from 0 to 1, means the same for every kind of alarm,
 * and pools the channels, so that any subset of them will do.
 */
public final class EvidenceFeatures implements FeatureSet {
  /** The kinds whose indicators are the first features, in this order. */
  public static final List<Kind> KINDS =
      Arrays.stream(Kind.values()).filter(Kind::isArrhythmia).toList();

  private static final int FOR = 1;
  private static final int AGAINST = -1;

  /** Takes every channel's word as it stands, as format 1 models do. */
  public static final EvidenceFeatures FIRST = new EvidenceFeatures(1);

  /** Allows for a pulse's lag, and leaves dead leads out of its means. */
  public static final EvidenceFeatures SECOND = new EvidenceFeatures(2);

  /**
   * What one version sees.
   *
   * @param averaged the leads that a mean is taken over
   */
  private record View(
      Kind kind,
      double end,
      List<ChannelEvidence> all,
      List<ChannelEvidence> leads,
      List<ChannelEvidence> pulses,
      List<ChannelEvidence> averaged) {}

  private record Feature(String name, int direction, ToDoubleFunction<View> value) {}

  private static final List<Feature> FEATURES =
      List.of(
          new Feature("any.against", AGAINST, f -> best(f.all(), ChannelEvidence::against)),
          new Feature("ecg.against", AGAINST, f -> best(f.leads(), ChannelEvidence::against)),
          new Feature("pulse.against", AGAINST, f -> best(f.pulses(), ChannelEvidence::against)),
          new Feature("any.steady", AGAINST, f -> best(f.all(), ChannelEvidence::steady)),
          new Feature("ecg.steady", AGAINST, f -> best(f.leads(), ChannelEvidence::steady)),
          new Feature("ecg.noise", AGAINST, EvidenceFeatures::noiseWithoutWitness),
          new Feature("ecg.support", FOR, f -> open(f) * best(f.leads(), ChannelEvidence::support)),
          new Feature(
              "ecg.support.mean", FOR, f -> open(f) * mean(f.averaged(), ChannelEvidence::support)),
          new Feature("ecg.shown", FOR, f -> best(f.leads(), ChannelEvidence::shown)),
          new Feature("ecg.changed", FOR, f -> best(f.leads(), ChannelEvidence::changed)),
          new Feature("ecg.changed.mean", FOR, f -> mean(f.averaged(), ChannelEvidence::changed)),
          new Feature(
              "pulse.support", FOR, f -> open(f) * best(f.pulses(), ChannelEvidence::support)),
          new Feature("pulse.weakens", FOR, EvidenceFeatures::pulseWeakens),
          new Feature("ecg.absent", FOR, f -> 1 - best(f.leads(), EvidenceFeatures::presence)));

  private final int version;

  private EvidenceFeatures(int version) {
    this.version = version;
  }

  @Override
  public int version() {
    return version;
  }

  @Override
  public boolean readsOnlyRhythms() {
    return true;
  }

  @Override
  public String name() {
    return "evidence";
  }

  @Override
  public List<String> names() {
    return Stream.concat(
            KINDS.stream().map(kind -> "kind." + kind), FEATURES.stream().map(Feature::name))
        .toList();
  }

  /** For each feature after the kinds: 1 if it can only speak for the alarm, -1 if only against. */
  public int[] directions() {
    return FEATURES.stream().mapToInt(Feature::direction).toArray();
  }

  @Override
  public float[] extract(SignalAnalysis analysis) {
    List<ChannelEvidence> channels =
        version == 1 ? analysis.channelEvidences() : analysis.witnesses();
    List<ChannelEvidence> leads = channels.stream().filter(ChannelEvidence::isEcg).toList();
    View view =
        new View(
            analysis.kind(),
            analysis.end(),
            channels,
            leads,
            channels.stream().filter(each -> !each.isEcg()).toList(),
            leads.stream()
                .filter(
                    lead -> version == 1 || SignalAnalysis.isLive(lead.stretch().rhythm().trace()))
                .toList());
    float[] values = new float[KINDS.size() + FEATURES.size()];
    values[KINDS.indexOf(analysis.kind())] = 1;
    for (int i = 0; i < FEATURES.size(); i++) {
      values[KINDS.size() + i] = (float) FEATURES.get(i).value().applyAsDouble(view);
    }
    return values;
  }

  /**
   * Artifact explains most alarms that it comes with, but is no evidence of a heartbeat. So it
   * counts only where there is no witness, and can never help an alarm to {@code likely-false}
   * (S3).
   */
  private static double noiseWithoutWitness(View analysis) {
    return best(analysis.leads(), lead -> lead.stretch().noise())
        * ramp(best(analysis.all(), ChannelEvidence::against), VerdictGuard.MIN_AGAINST, 0.1);
  }

  /**
   * How far the question is still open. Beats that one channel lacks mean little once another has
   * them.
   */
  private static double open(View analysis) {
    return 1 - best(analysis.all(), ChannelEvidence::against);
  }

  /** A lead with gaps, or a dead one, could have hidden the arrhythmia. */
  private static double presence(ChannelEvidence lead) {
    BeatSeries stretch = lead.stretch();
    return SignalAnalysis.isLive(stretch.rhythm().trace())
        ? ramp(stretch.missingSeconds(), 1.5, 0.25)
        : 0;
  }

  /**
   * A real ventricular run pumps poorly: the pulses that follow it shrink. Artifact leaves them.
   */
  private static double pulseWeakens(View analysis) {
    if (!ChannelEvidence.isVentricular(analysis.kind())) {
      return 0;
    }
    double end = analysis.end();
    double strongest = -1;
    for (double time = analysis.end();
        time > analysis.end() + ChannelEvidence.RUN_SECONDS - 12;
        time -= 0.25) {
      double run = run(analysis, time);
      end = run > strongest ? time : end;
      strongest = Math.max(strongest, run);
    }
    // A pulse comes about 0.4 s after its beat.
    double from = end - ChannelEvidence.RUN_SECONDS + 0.4;
    double to = end + 0.4;
    return ramp(strongest, 0.05, 0.4)
        * best(
            analysis.pulses(),
            pulse -> {
              BeatSeries during = pulse.stretch().only(b -> b.at() > from && b.at() < to);
              BeatSeries around = pulse.stretch().only(b -> b.at() < from - 1.4 || b.at() > to + 2);
              return ramp(during.mean(Beat::size), 0.85, 0.45)
                  * ramp(around.mean(Beat::trust), 0.4, 0.8);
            });
  }

  private static double run(View analysis, double end) {
    return mean(
        analysis.leads(),
        t -> t.stretch().rhythm().run().mean(end - ChannelEvidence.RUN_SECONDS, end));
  }

  private static double mean(
      List<ChannelEvidence> channels, ToDoubleFunction<ChannelEvidence> measure) {
    return channels.stream().mapToDouble(measure).average().orElse(0);
  }
}
