package org.alarmgate.features;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.alarmgate.alarm.Kind;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Rhythm;
import org.alarmgate.signal.Trace;
import org.alarmgate.signal.Waveform;
import org.jspecify.annotations.Nullable;

/** The signal before one alarm, and what each channel says about it. For one thread. */
public final class SignalAnalysis {
  /** How far back the arrhythmia is looked for. Monitors alarm within 10 s of its onset. */
  static final double WINDOW_SECONDS = 16;

  /** How far back the patient's usual beat is looked for. */
  private static final Duration CONTEXT = Duration.ofSeconds(90);

  /** More leads cost time, and add chances for one of them to hide a ventricular run. */
  private static final int MAX_LEADS = 4;

  /** Of more leads, live ones come first, and then the last of these: they look from four sides. */
  private static final List<String> LEADS = List.of("III", "I", "V5", "V1", "V", "II");

  private static final double MIN_SECONDS = 4;
  private static final double MIN_ECG_HZ = 50;
  private static final double MIN_PULSE_HZ = 20;

  private final Kind kind;
  private final Instant alarmAt;
  private final List<Waveform> waveforms;
  private @Nullable List<Rhythm> rhythms;
  private @Nullable List<ChannelEvidence> channelEvidences;

  private SignalAnalysis(Kind kind, Instant alarmAt, List<Waveform> waveforms) {
    this.kind = kind;
    this.alarmAt = alarmAt;
    this.waveforms = waveforms;
  }

  /** Cuts the evidence at the alarm, so that nothing later can reach a feature. */
  public static SignalAnalysis of(Kind kind, Evidence evidence) {
    Instant end =
        evidence.until().isBefore(evidence.alarmAt()) ? evidence.until() : evidence.alarmAt();
    return new SignalAnalysis(kind, evidence.alarmAt(), cut(evidence, end));
  }

  /** In an order of their own, so that no result depends on the order they came in. */
  static List<Waveform> cut(Evidence evidence, Instant end) {
    Instant start = evidence.alarmAt().minus(Evidence.HISTORY);
    return evidence.waveforms().stream()
        .filter(w -> w.rateHz() > 0 && Double.isFinite(w.rateHz()))
        .map(w -> w.slice(start, end))
        .filter(w -> w.samples().length > 0)
        .sorted(
            Comparator.comparing((Waveform w) -> w.channel().type())
                .thenComparing(w -> !w.channel().name().equals("II"))
                .thenComparing(w -> w.channel().name()))
        .toList();
  }

  /** The rhythm in the last {@code seconds} of each channel that can show one. */
  static List<Rhythm> rhythms(List<Waveform> waveforms, Instant end, double seconds) {
    Duration length = Duration.ofSeconds((long) Math.ceil(seconds));
    List<Waveform> candidates =
        new ArrayList<>(waveforms.stream().filter(SignalAnalysis::showsHeartbeats).toList());
    Predicate<Waveform> isLead = w -> w.channel().type() == Channel.Type.ECG;
    if (candidates.stream().filter(isLead).count() > MAX_LEADS) {
      List<Waveform> ranked =
          candidates.stream()
              .filter(isLead)
              .map(w -> Map.entry(w, isLive(Trace.before(w, end, length))))
              .sorted(
                  Comparator.comparing((Map.Entry<Waveform, Boolean> lead) -> !lead.getValue())
                      .thenComparing(lead -> -LEADS.indexOf(lead.getKey().channel().name())))
              .map(Map.Entry::getKey)
              .toList();
      candidates.removeAll(ranked.subList(MAX_LEADS, ranked.size()));
    }
    return candidates.stream()
        .map(w -> Trace.before(w, end, CONTEXT.plus(length)))
        .filter(trace -> trace.missingSeconds(-seconds, 0) <= seconds - MIN_SECONDS)
        .map(trace -> Rhythm.of(trace, seconds))
        .toList();
  }

  /** It reaches the end, and is not the constant that a monitor sends for a loose sensor. */
  static boolean isLive(Trace trace) {
    return trace.reachesEnd() && !trace.isConstant(-WINDOW_SECONDS, 0);
  }

  private static boolean showsHeartbeats(Waveform waveform) {
    return switch (waveform.channel().type()) {
      case ECG -> waveform.rateHz() >= MIN_ECG_HZ;
      case ABP, PLETH -> waveform.rateHz() >= MIN_PULSE_HZ;
      case RESP, ICP, OTHER -> false;
    };
  }

  public Kind kind() {
    return kind;
  }

  public Instant alarmAt() {
    return alarmAt;
  }

  /** As they came but cut at the alarm; ordered by type, then lead II first, then by name. */
  public List<Waveform> waveforms() {
    return waveforms;
  }

  /** The ECG, pressure and pleth channels that have some signal shortly before the alarm. */
  public List<Rhythm> rhythms() {
    if (rhythms == null) {
      rhythms = rhythms(waveforms, alarmAt, WINDOW_SECONDS);
    }
    return rhythms;
  }

  List<ChannelEvidence> channelEvidences() {
    if (channelEvidences == null) {
      channelEvidences = channelEvidences(kind);
    }
    return channelEvidences;
  }

  /** What the channels would say of an alarm of any kind. */
  List<ChannelEvidence> channelEvidences(Kind about) {
    return ChannelEvidence.weighed(
        rhythms().stream().map(rhythm -> ChannelEvidence.atAlarm(about, rhythm)).toList());
  }

  List<ChannelEvidence> leads() {
    return channelEvidences().stream().filter(ChannelEvidence::isEcg).toList();
  }

  List<ChannelEvidence> pulses() {
    return channelEvidences().stream().filter(t -> !t.isEcg()).toList();
  }

  /** Why no model may judge this alarm (S2, S3); empty if one may. */
  public Optional<String> unusable() {
    if (!kind.isArrhythmia()) {
      return Optional.of("the model does not judge this kind of alarm");
    }
    if (waveforms.stream().noneMatch(SignalAnalysis::showsHeartbeats)) {
      return Optional.of("no usable ECG, pressure or pleth waveform");
    }
    if (rhythms().isEmpty()) {
      return Optional.of("too little signal in the seconds before the alarm");
    }
    if (rhythms().stream().map(Rhythm::trace).noneMatch(Trace::reachesEnd)) {
      return Optional.of("the signal stops short of the alarm");
    }
    if (rhythms().stream().map(Rhythm::trace).noneMatch(SignalAnalysis::isLive)) {
      return Optional.of("every channel that reaches the alarm is a flat line");
    }
    return Optional.empty();
  }
}
