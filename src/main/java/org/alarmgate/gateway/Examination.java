package org.alarmgate.gateway;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Motion;
import org.alarmgate.alarm.Priority;
import org.alarmgate.feed.BedView;
import org.alarmgate.ledger.Report;
import org.alarmgate.limits.LimitCase;
import org.alarmgate.limits.LimitRules;
import org.alarmgate.limits.Readings;
import org.alarmgate.limits.Urgency;
import org.alarmgate.policy.Rule;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.WaveBlock;
import org.alarmgate.signal.Waveform;

/** The signal side of one alarm: its first verdict, later reviews, and its strip. On the loop. */
final class Examination {
  private static final Duration POLL = Duration.ofMillis(20);

  /** A block that is a sample or two short is not worth waiting for. */
  private static final Duration SLACK = Duration.ofMillis(100);

  /** Less new signal than this is left for the next review. */
  private static final Duration REVIEW_STEP = Duration.ofMillis(400);

  /** The same for a limit alarm, whose rules read windows of several seconds. */
  private static final Duration LIMIT_REVIEW_STEP = Duration.ofSeconds(2);

  /** Of the numerics, for a trend: the longest hold, and what led up to it. */
  private static final Duration TREND = Duration.ofSeconds(75);

  /** A review goes back at most this far; earlier signal has had its own. */
  private static final Duration REVIEW_SPAN = Duration.ofSeconds(15);

  /**
   * The longest window that defines an alarm: 5 beats under 40 a minute, and what led up to them.
   */
  private static final Duration STRIP = Duration.ofSeconds(16);

  private static final int MAX_STRIP_CHANNELS = 8;

  /** How far short of an end's own time the signal may stop, or how late a block may be (S6). */
  private static final Duration FLOW_SLACK = Duration.ofMillis(1500);

  private final Workbench bench;
  private final UUID alarmId;
  private final Alarm alarm;
  private final Instant alarmAt;
  private List<WaveBlock> attached = List.of();
  private BedView view = BedView.EMPTY;
  private long stay;
  private Optional<String> firstDoubt = Optional.empty();
  private Optional<Motion> motion = Optional.empty();
  private Alarm latest;

  /** The values in a limit alarm's own messages, for a monitor that sends no numerics. */
  private final NavigableMap<Instant, Double> reported = new TreeMap<>();

  private Instant judgedUntil;

  Examination(Workbench bench, Report first) {
    this.bench = bench;
    this.alarmId = first.alarmId();
    this.alarm = first.alarm();
    this.alarmAt = first.time().toInstant();
    this.judgedUntil = alarmAt;
    this.latest = alarm;
  }

  /** Gives the first verdict to {@code then}, within the scoring deadline. */
  void begin(Arrival arrival, Consumer<Assessment> then) {
    attached = arrival.report().attached();
    view = arrival.view().with(attached);
    stay = view.stay();
    firstDoubt = view.doubt();
    motion = bench.histories().motions().at(alarm, arrival.at());
    Optional<String> obstacle = Judge.obstacle(arrival.report(), view);
    if (obstacle.isPresent()) {
      then.accept(bench.judge().unscored(obstacle.get()));
    } else {
      awaitSignal(arrival.nanos(), then);
    }
  }

  Optional<Motion> motion() {
    return motion;
  }

  void heard(Report later) {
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
    BedView fresh = bench.histories().view(alarm.origin(), bench.loop().nanos()).with(attached);
    if (fresh.doubt().isPresent()) {
      view = fresh;
      // A sustain delay began in spite of it, so it is no news.
      return alarm.kind().isLimit() && fresh.doubt().equals(firstDoubt)
          ? Optional.empty()
          : fresh.doubt();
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
                    judgedUntil.plus(alarm.kind().isLimit() ? LIMIT_REVIEW_STEP : REVIEW_STEP)))
        .isPresent();
  }

  /** Scores the signal that has come since the last verdict. */
  void review(long dueNanos, Consumer<Assessment> then) {
    Instant until = view.newest().orElse(judgedUntil);
    Instant from = later(judgedUntil, until.minus(Rule.MAX_HOLD));
    judgedUntil = until;
    Instant at =
        alarm.kind().isLimit() || Duration.between(alarmAt, until).compareTo(REVIEW_SPAN) <= 0
            ? alarmAt
            : from;
    bench.judge().score(work(at, until), 0, dueNanos, then);
  }

  /**
   * Whether live signal, from after the alarm, is still arriving and reaches an end's time (S6).
   */
  boolean flowsAt(Report end) {
    return flows()
        .filter(flow -> flow.reaches().isAfter(alarmAt.plus(SLACK)))
        .filter(
            flow ->
                end.alarm().time().isEmpty()
                    || !flow.reaches().isBefore(end.time().toInstant().minus(FLOW_SLACK)))
        .anyMatch(flow -> bench.loop().nanos() - flow.heardNanos() <= due(flow.block()).toNanos());
  }

  /** How long an end may wait for the data that reaches it. */
  Duration nextBlockDue() {
    return flows().map(flow -> due(flow.block())).max(Comparator.naturalOrder()).orElse(FLOW_SLACK);
  }

  /** The signal before the alarm, and what was judged after it. Frees the view. */
  List<Waveform> takeStrip() {
    Instant until = earliest(judgedUntil, alarmAt.plus(STRIP));
    List<Waveform> strip =
        alarm.time().isEmpty()
            ? List.of()
            : view.waveforms(alarmAt.minus(STRIP), until).stream()
                .sorted(Comparator.comparing(Examination::isSpareLead))
                .limit(MAX_STRIP_CHANNELS)
                .toList();
    forget();
    return strip;
  }

  /** Lets go of the blocks, which would otherwise outlive the bed's history. */
  void forget() {
    view = BedView.EMPTY;
    attached = List.of();
  }

  /**
   * An alarm often overtakes the block that holds its own moment. Most of the deadline can wait.
   */
  private void awaitSignal(long arrivedNanos, Consumer<Assessment> then) {
    long deadline = bench.judge().deadline().toNanos();
    boolean timeLeft = bench.loop().nanos() + POLL.toNanos() - arrivedNanos < deadline * 3 / 4;
    if (timeLeft && view.isAboutToReach(alarmAt, SLACK)) {
      bench
          .loop()
          .after(
              POLL,
              () ->
                  refresh()
                      .ifPresentOrElse(
                          doubt -> then.accept(bench.judge().unscored(doubt)),
                          () -> awaitSignal(arrivedNanos, then)));
      return;
    }
    Optional<String> shortfall = Judge.shortfall(view, alarmAt);
    if (shortfall.isPresent()) {
      then.accept(bench.judge().unscored(shortfall.get()));
      return;
    }
    // Signal past the alarm's time counts too: that time may be the onset, or from a slow clock.
    judgedUntil =
        later(alarmAt, earliest(view.newest().orElse(alarmAt), alarmAt.plus(Rule.MAX_HOLD)));
    int urgency = alarm.priority() == Priority.HIGH ? 2 : 1;
    bench.judge().score(work(alarmAt, judgedUntil), urgency, arrivedNanos + deadline, then);
    if (alarm.kind().isArrhythmia()) {
      BedView judged = view;
      Instant until = judgedUntil;
      bench.shadow().look(alarmId, alarm.kind(), () -> Judge.evidence(judged, alarmAt, until));
    }
  }

  /** Runs on the pool, so it takes what it needs now. */
  private Supplier<Assessment> work(Instant at, Instant until) {
    BedView judged = view;
    Optional<Motion> seen = motion;
    return alarm.kind().isLimit()
        ? () ->
            LimitRules.assess(
                new LimitCase(
                    alarm,
                    Judge.evidence(judged, at, until),
                    readings(judged, Evidence.HISTORY),
                    seen))
        : () -> bench.judge().scorer().assess(alarm.kind(), Judge.evidence(judged, at, until));
  }

  private Readings readings(BedView of, Duration span) {
    return of.doubt().isPresent()
        ? Readings.NONE
        : new Readings(bench.histories().trends(alarm.origin(), of.stay(), span));
  }

  /** Many monitors send no waveform at all, and a limit alarm is about a number. */
  private Stream<BedView.Flow> flows() {
    return Stream.concat(
        view.flow().stream(),
        alarm.kind().isLimit() && view.doubt().isEmpty()
            ? bench.histories().numericFlow(alarm.origin()).stream()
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
