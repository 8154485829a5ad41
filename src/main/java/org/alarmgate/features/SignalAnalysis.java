package org.alarmgate.features;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Kind;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.EcgNetwork;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Rhythm;
import org.alarmgate.signal.RhythmReader;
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

  private static final String STOPS_SHORT = "the signal stops short of the alarm";
  private static final double MIN_SECONDS = 4;
  private static final double MIN_ECG_HZ = 50;
  private static final double MIN_PULSE_HZ = 20;

  /** S3: an alarm may be stamped this long after its event. */
  static final int LOOK_BACK_SECONDS = 20;

  /** No more than this before an alarm is read for its rhythms. */
  public static final Duration RHYTHM_HISTORY =
      CONTEXT.plus(Evidence.MAX_SHORTFALL_IF_TRUE).plusSeconds((long) WINDOW_SECONDS + 2);

  private final Kind kind;
  private final Instant alarmAt;
  private final Evidence evidence;
  private final EcgNetwork network;

  /** In seconds from {@link #alarmAt}: 0, except in a look back. */
  private final double end;

  private final Map<Kind, List<ChannelEvidence>> channelEvidences = new EnumMap<>(Kind.class);
  private @Nullable List<Waveform> waveforms;
  private @Nullable RhythmReader reader;
  private @Nullable List<Rhythm> rhythms;
  private @Nullable List<PulseLag> lags;
  private @Nullable List<ChannelEvidence> witnesses;

  private SignalAnalysis(Kind kind, Evidence evidence, EcgNetwork network, double end) {
    this.kind = kind;
    this.alarmAt = evidence.alarmAt();
    this.evidence = evidence;
    this.network = network;
    this.end = end;
  }

  /**
   * Cuts the evidence at the alarm, so that nothing later can reach a feature. If all of it ends a
   * little before, the alarm is judged as if it had come then.
   */
  public static SignalAnalysis of(Kind kind, Evidence evidence, EcgNetwork network) {
    Instant alarm = evidence.alarmAt();
    Instant end = evidence.until().isBefore(alarm) ? evidence.until() : alarm;
    List<Instant> ends =
        cut(evidence, alarm.minus(Evidence.MAX_SHORTFALL_IF_TRUE).minusSeconds(1), end).stream()
            .filter(SignalAnalysis::showsHeartbeats)
            .map(Waveform::validEnd)
            .sorted()
            .toList();
    // Channels come in blocks of their own. Each that is recent enough is to be heard.
    Instant reached =
        ends.stream()
            .filter(each -> !each.isBefore(alarm.minus(Evidence.MAX_SHORTFALL)))
            .findFirst()
            .orElse(ends.isEmpty() ? alarm : ends.get(ends.size() - 1));
    Duration shortfall = Duration.between(reached, alarm);
    boolean moved =
        Resampler.seconds(shortfall) > Trace.REACH_SECONDS
            && shortfall.compareTo(Evidence.MAX_SHORTFALL_IF_TRUE) <= 0;
    return new SignalAnalysis(
        kind,
        new Evidence(moved ? reached : alarm, moved ? reached : end, evidence.waveforms()),
        network,
        0);
  }

  /**
   * The same alarm, had it come 2, 4 and so on up to {@link #LOOK_BACK_SECONDS} earlier. Only their
   * rhythms may be read.
   */
  List<SignalAnalysis> earlier() {
    List<Rhythm> longer = reader().read(WINDOW_SECONDS + LOOK_BACK_SECONDS);

    List<SignalAnalysis> all = new ArrayList<>();
    for (int back = 2; back <= LOOK_BACK_SECONDS; back += 2) {
      SignalAnalysis then = new SignalAnalysis(kind, evidence, network, -back);
      then.rhythms = longer;
      then.lags = lags();
      // Where the signal had hardly begun, there is nothing to judge. A gap in it is a doubt.
      if (longer.stream()
          .anyMatch(
              rhythm -> rhythm.trace().start() <= then.end - ChannelEvidence.MIN_WITNESS_SECONDS)) {
        all.add(then);
      }
    }
    return all;
  }

  double end() {
    return end;
  }

  EcgNetwork network() {
    return network;
  }

  /** One for each rhythm. */
  private List<PulseLag> lags() {
    if (lags == null) {
      List<Rhythm> all = rhythms();
      List<double[]> leads =
          IntStream.range(0, all.size())
              .filter(i -> all.get(i).isEcg())
              .mapToObj(reader()::beatTimes)
              .toList();
      lags =
          IntStream.range(0, all.size())
              .mapToObj(
                  i ->
                      all.get(i).isEcg()
                          ? PulseLag.UNKNOWN
                          : PulseLag.of(reader().beatTimes(i), leads))
              .toList();
    }
    return lags;
  }

  /** What the channels say against the alarm, allowing for their timing. */
  List<ChannelEvidence> witnesses() {
    if (witnesses == null) {
      witnesses = Witnesses.of(kind, channelEvidences(), lags());
    }
    return witnesses;
  }

  /** In seconds, the longest by which a pulse was found to follow its beat. */
  public OptionalDouble pulseLag() {
    return lags().stream().flatMapToDouble(lag -> lag.measured().stream()).max();
  }

  private RhythmReader reader() {
    if (reader == null) {
      reader = reader(evidence, alarmAt, WINDOW_SECONDS, network);
    }
    return reader;
  }

  /** In an order of their own, so that no result depends on the order they came in. */
  private static List<Waveform> cut(Evidence evidence, Instant start, Instant end) {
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

  /** For the last {@code seconds} of each channel that can show a rhythm. */
  static RhythmReader reader(Evidence evidence, Instant end, double seconds, EcgNetwork network) {
    Duration length = Duration.ofSeconds((long) Math.ceil(seconds));
    List<Waveform> waveforms =
        cut(
            evidence,
            end.minus(CONTEXT).minus(length).minusSeconds(1),
            evidence.until().isBefore(end) ? evidence.until() : end);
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
    return new RhythmReader(
        candidates.stream()
            .map(w -> Trace.before(w, end, CONTEXT.plus(length)))
            .filter(trace -> trace.missingSeconds(-seconds, 0) <= seconds - MIN_SECONDS)
            .toList(),
        seconds,
        network);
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
    if (waveforms == null) {
      waveforms = cut(evidence, alarmAt.minus(Evidence.HISTORY), evidence.until());
    }
    return waveforms;
  }

  /** The ECG, pressure and pleth channels that have some signal shortly before the alarm. */
  public List<Rhythm> rhythms() {
    if (rhythms == null) {
      rhythms = reader().read(WINDOW_SECONDS);
    }
    return rhythms;
  }

  List<ChannelEvidence> channelEvidences() {
    return channelEvidences(kind);
  }

  /** What the channels would say of an alarm of any kind. */
  List<ChannelEvidence> channelEvidences(Kind about) {
    return channelEvidences.computeIfAbsent(
        about,
        key ->
            ChannelEvidence.weighed(
                rhythms().stream()
                    .map(rhythm -> ChannelEvidence.atAlarm(about, rhythm, end))
                    .toList()));
  }

  List<ChannelEvidence> leads() {
    return channelEvidences().stream().filter(ChannelEvidence::isEcg).toList();
  }

  /** Why these findings can show only that the alarm is true (S3); empty if they can show more. */
  public Optional<String> shortfall(Evidence given) {
    Duration gap = Duration.between(alarmAt, given.alarmAt());
    // A block's last sample lasts until the next would begin, give or take its rounding.
    return gap.minusMillis(10).compareTo(Evidence.MAX_SHORTFALL) > 0
        ? Optional.of(STOPS_SHORT)
        : Optional.empty();
  }

  /** Why no model may judge this alarm (S2, S3); empty if one may. */
  public Optional<String> unusable() {
    if (!kind.isArrhythmia()) {
      return Optional.of("the model does not judge this kind of alarm");
    }
    if (rhythms().isEmpty() && waveforms().stream().noneMatch(SignalAnalysis::showsHeartbeats)) {
      return Optional.of("no usable ECG, pressure or pleth waveform");
    }
    if (rhythms().isEmpty()) {
      return Optional.of("too little signal in the seconds before the alarm");
    }
    if (rhythms().stream().map(Rhythm::trace).noneMatch(Trace::reachesEnd)) {
      return Optional.of(STOPS_SHORT);
    }
    if (rhythms().stream().map(Rhythm::trace).noneMatch(SignalAnalysis::isLive)) {
      return Optional.of("every channel that reaches the alarm is a flat line");
    }
    return Optional.empty();
  }
}
