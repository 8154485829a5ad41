package org.alarmgate.gateway.lifecycle;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Motion;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Histories;
import org.alarmgate.feed.Mismatch;
import org.alarmgate.limits.Readings;
import org.alarmgate.limits.Urgency;
import org.alarmgate.policy.Rule;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.WaveBlock;
import org.alarmgate.signal.Waveform;

/**
 * One alarm's view of its bed: which signal has been scored and which is new, the strip, and
 * whether data still flows. It only answers questions, on the event loop.
 */
final class SignalWindow {

  /** A block that is a sample or two short is not worth waiting for. */
  private static final Duration SLACK = Duration.ofMillis(100);

  /** Less new signal than this is left for the next job. */
  private static final Duration RESCORE_STEP = Duration.ofMillis(400);

  /** The same for a limit alarm, whose rules read windows of several seconds. */
  private static final Duration LIMIT_RESCORE_STEP = Duration.ofSeconds(2);

  /** Of the numerics, for a trend: the longest hold, and what led up to it. */
  private static final Duration TREND = Duration.ofSeconds(75);

  /** A job goes back at most this far; earlier signal has had its own. */
  private static final Duration RESCORE_SPAN = Duration.ofSeconds(15);

  /**
   * The longest window that defines an alarm: 5 beats under 40 a minute, and what led up to them.
   */
  private static final Duration STRIP = Duration.ofSeconds(16);

  /** A clinician wants to see how it went on. */
  private static final Duration AFTER = Duration.ofSeconds(4);

  private static final int MAX_STRIP_CHANNELS = 8;

  /** How far short of an end's own time the signal may stop, or how late a block may be (S6). */
  private static final Duration FLOW_SLACK = Duration.ofMillis(1500);

  private record EndMessage(AlarmMessage message, long arrivedNanos) {}

  private final Histories histories;
  private final LongSupplier nanos;
  private final Alarm alarm;
  private final Instant alarmAt;
  private List<WaveBlock> attached = List.of();
  private BedView view = BedView.EMPTY;
  private long stay;
  private Optional<Mismatch> firstMismatch = Optional.empty();
  private Optional<Motion> motion = Optional.empty();
  private Optional<EndMessage> end = Optional.empty();
  private Alarm latest;

  /** The values in a limit alarm's own messages, for a monitor that sends no numerics. */
  private final NavigableMap<Instant, Double> reported = new TreeMap<>();

  private Instant scoredUntil;

  /** Where each channel of the strip began, if that may yet be made longer. */
  private Map<Channel, Instant> stripped = Map.of();

  SignalWindow(AlarmMessage first, Histories histories, LongSupplier nanos) {
    this.histories = histories;
    this.nanos = nanos;
    this.alarm = first.alarm();
    this.alarmAt = first.time().toInstant();
    this.scoredUntil = alarmAt;
    this.latest = alarm;
  }

  /** Takes the bed as it was when the alarm came. Gives the reason if it can never be scored. */
  Optional<String> open(Arrival arrival) {
    attached = arrival.report().attached();
    view = arrival.view().with(attached);
    stay = view.stay();
    firstMismatch = view.mismatch();
    motion = histories.motions().at(alarm, arrival.at());
    return ScoringPreconditions.unscoredReason(arrival.report(), view);
  }

  /** Whether a channel's next block is worth waiting for. A limit's rules read up to the alarm. */
  boolean isAboutToReachAlarm() {
    return view.isAboutToReach(alarmAt, alarm.kind().isLimit() ? SLACK : Evidence.MAX_SHORTFALL);
  }

  /** How far before the alarm the signal ends. */
  Optional<Duration> lag() {
    return view.newest().map(newest -> Duration.between(newest, alarmAt));
  }

  /** Why the signal that is here is no evidence (S3). */
  Optional<String> shortfall() {
    return ScoringPreconditions.shortfall(view, alarmAt);
  }

  /** Signal past the alarm's time counts too: that time may be the onset, or from a slow clock. */
  ScoringJob firstJob() {
    scoredUntil =
        later(alarmAt, earliest(view.newest().orElse(alarmAt), alarmAt.plus(Rule.MAX_HOLD)));
    return job(alarmAt, scoredUntil);
  }

  Optional<Motion> motion() {
    return motion;
  }

  void onMessage(AlarmMessage later, long arrivedNanos) {
    if (end.isEmpty() && later.alarm().phase().closes() && later.alarm().isOver()) {
      end = Optional.of(new EndMessage(later, arrivedNanos));
    }
    if (alarm.kind().isLimit() && !later.alarm().isOver() && reported.size() < TREND.toSeconds()) {
      latest = later.alarm();
      latest.source().value().ifPresent(value -> reported.put(later.time().toInstant(), value));
    }
  }

  /** Why a limit alarm must not wait: its value is far past the limit, or getting worse. */
  Optional<String> urgency() {
    if (!alarm.kind().isLimit()) {
      return Optional.empty();
    }
    Readings own = new Readings(Map.of(Mdc.number(alarm.source().code()), reported));
    return Urgency.of(alarm, readings(view, TREND))
        .or(() -> Urgency.of(latest, Readings.NONE))
        .or(() -> Urgency.of(alarm, own));
  }

  /** Takes a new view of the bed. Gives the reason if its signal can no longer be trusted (S8). */
  Optional<String> refresh() {
    BedView fresh = histories.view(alarm.origin(), nanos.getAsLong()).with(attached);
    if (fresh.unscoredReason().isPresent()) {
      view = fresh;
      // A sustain delay began in spite of it, so it is no news.
      return alarm.kind().isLimit() && fresh.mismatch().equals(firstMismatch)
          ? Optional.empty()
          : fresh.unscoredReason();
    }
    // No stay yet means that the alarm brought its own waveform to a bed with no stream.
    if (stay != 0 && fresh.stay() != stay) {
      return Optional.of("the patient or monitor on this bed has changed");
    }
    view = fresh;
    stay = fresh.stay();
    return Optional.empty();
  }

  boolean hasNewSignal() {
    return view.newest()
        .filter(
            newest ->
                newest.isAfter(
                    scoredUntil.plus(alarm.kind().isLimit() ? LIMIT_RESCORE_STEP : RESCORE_STEP)))
        .isPresent();
  }

  /** The signal that has come since the last job. */
  ScoringJob nextJob() {
    Instant until = view.newest().orElse(scoredUntil);
    Instant from = later(scoredUntil, until.minus(Rule.MAX_HOLD));
    scoredUntil = until;
    Instant at =
        alarm.kind().isLimit() || Duration.between(alarmAt, until).compareTo(RESCORE_SPAN) <= 0
            ? alarmAt
            : from;
    return job(at, until);
  }

  boolean hasEndMessage() {
    return end.isPresent();
  }

  /**
   * Whether live signal, from after the alarm, is still arriving and reaches the end's time (S6).
   */
  boolean confirmsEnd() {
    AlarmMessage message = end.orElseThrow().message();
    return flows()
        .filter(flow -> flow.reaches().isAfter(alarmAt.plus(SLACK)))
        .filter(
            flow ->
                message.alarm().time().isEmpty()
                    || !flow.reaches().isBefore(message.time().toInstant().minus(FLOW_SLACK)))
        .anyMatch(flow -> nanos.getAsLong() - flow.heardNanos() <= due(flow.block()).toNanos());
  }

  /** Whether the block that would confirm the end should have come by now. */
  boolean isOverdueForEnd() {
    Duration limit =
        flows().map(flow -> due(flow.block())).max(Comparator.naturalOrder()).orElse(FLOW_SLACK);
    return nanos.getAsLong() - end.orElseThrow().arrivedNanos() > limit.toNanos();
  }

  /** The signal before the alarm, and what has been scored after it. */
  List<Waveform> strip() {
    return strip(earliest(scoredUntil, alarmAt.plus(STRIP)));
  }

  /** The {@link #strip()} for an outcome. Frees the view. */
  List<Waveform> takeStrip() {
    Instant until = earliest(scoredUntil, alarmAt.plus(STRIP));
    List<Waveform> strip = strip(until);
    // Waveforms that came inside the alarm cannot be taken again.
    stripped =
        attached.isEmpty() && until.isBefore(alarmAt.plus(AFTER))
            ? strip.stream()
                .collect(
                    Collectors.toMap(Waveform::channel, Waveform::start, SignalWindow::earliest))
            : Map.of();
    free();
    return strip;
  }

  /**
   * The strip again, with the seconds after the alarm that have come since. Empty if it would have
   * less of anything.
   */
  List<Waveform> takeLongerStrip() {
    Map<Channel, Instant> before = stripped;
    stripped = Map.of();
    List<Waveform> strip =
        before.isEmpty()
                || refresh().isPresent()
                || view.newest().filter(scoredUntil::isBefore).isEmpty()
            ? List.of()
            : strip(alarmAt.plus(AFTER));
    free();
    boolean isWhole =
        strip.size() == before.size()
            && strip.stream().allMatch(wave -> wave.start().equals(before.get(wave.channel())));
    return isWhole ? strip : List.of();
  }

  private List<Waveform> strip(Instant until) {
    return alarm.time().isEmpty()
        ? List.of()
        : view.waveforms(alarmAt.minus(STRIP), until).stream()
            .sorted(Comparator.comparing(SignalWindow::isSpareLead))
            .limit(MAX_STRIP_CHANNELS)
            .toList();
  }

  /** Lets go of the blocks, which would otherwise outlive the bed's history. */
  void free() {
    view = BedView.EMPTY;
    attached = List.of();
  }

  private ScoringJob job(Instant at, Instant until) {
    BedView scored = view;
    return new ScoringJob(
        alarm, scored, at, until, () -> readings(scored, Evidence.HISTORY), motion);
  }

  private Readings readings(BedView of, Duration span) {
    return of.unscoredReason().isPresent()
        ? Readings.NONE
        : new Readings(histories.trends(alarm.origin(), of.stay(), span));
  }

  /** Many monitors send no waveform at all, and a limit alarm is about a number. */
  private Stream<BedView.Flow> flows() {
    return Stream.concat(
        view.flow().stream(),
        alarm.kind().isLimit() && view.unscoredReason().isEmpty()
            ? histories.numericFlow(alarm.origin()).stream()
            : Stream.empty());
  }

  /** How long after one block the next is overdue. */
  private static Duration due(Duration block) {
    // A monitor sends blocks of 6 s at most; a longer one is a backlog, not its rhythm.
    return (block.toSeconds() > 6 ? Duration.ofSeconds(1) : block).plus(FLOW_SLACK);
  }

  private static boolean isSpareLead(Waveform wave) {
    return wave.channel().type() == Channel.Type.ECG && !wave.channel().name().equals("II");
  }

  private static Instant later(Instant a, Instant b) {
    return a.isAfter(b) ? a : b;
  }

  private static Instant earliest(Instant a, Instant b) {
    return a.isBefore(b) ? a : b;
  }
}
