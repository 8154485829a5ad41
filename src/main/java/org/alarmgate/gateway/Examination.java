package org.alarmgate.gateway;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Priority;
import org.alarmgate.feed.BedView;
import org.alarmgate.ledger.Report;
import org.alarmgate.policy.Rule;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.WaveBlock;
import org.alarmgate.signal.Waveform;

/** The signal side of one alarm: its first verdict, later reviews, and its strip. On the loop. */
final class Examination {
  private static final Duration POLL = Duration.ofMillis(20);

  /** A block that is a sample or two short is not worth waiting for. */
  private static final Duration SLACK = Duration.ofMillis(100);

  /** Less new signal than this is left for the next review. */
  private static final Duration REVIEW_STEP = Duration.ofMillis(400);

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
  private Instant judgedUntil;

  Examination(Workbench bench, Report first) {
    this.bench = bench;
    this.alarmId = first.alarmId();
    this.alarm = first.alarm();
    this.alarmAt = first.time().toInstant();
    this.judgedUntil = alarmAt;
  }

  /** Gives the first verdict to {@code then}, within the scoring deadline. */
  void begin(Arrival arrival, Consumer<Assessment> then) {
    attached = arrival.report().attached();
    view = arrival.view().with(attached);
    stay = view.stay();
    Optional<String> obstacle = Judge.obstacle(arrival.report(), view);
    if (obstacle.isPresent()) {
      then.accept(bench.judge().unscored(obstacle.get()));
    } else {
      awaitSignal(arrival.nanos(), then);
    }
  }

  /** Takes a new view of the bed. Gives the reason if its signal can no longer be trusted (S8). */
  Optional<String> refresh() {
    BedView fresh = bench.histories().view(alarm.origin(), bench.loop().nanos()).with(attached);
    if (fresh.doubt().isPresent()) {
      return fresh.doubt();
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
        .filter(newest -> newest.isAfter(judgedUntil.plus(REVIEW_STEP)))
        .isPresent();
  }

  /** Scores the signal that has come since the last verdict. */
  void review(long dueNanos, Consumer<Assessment> then) {
    Instant until = view.newest().orElse(judgedUntil);
    Instant from = latest(judgedUntil, until.minus(Rule.MAX_HOLD));
    judgedUntil = until;
    Instant at = Duration.between(alarmAt, until).compareTo(REVIEW_SPAN) <= 0 ? alarmAt : from;
    bench.judge().score(alarm.kind(), view, at, until, 0, dueNanos, then);
  }

  /**
   * Whether live signal, from after the alarm, is still arriving and reaches an end's time (S6).
   */
  boolean flowsAt(Report end) {
    return view.flow()
        .filter(flow -> flow.reaches().isAfter(alarmAt.plus(SLACK)))
        .filter(
            flow ->
                end.alarm().time().isEmpty()
                    || !flow.reaches().isBefore(end.time().toInstant().minus(FLOW_SLACK)))
        .filter(flow -> bench.loop().nanos() - flow.heardNanos() <= nextBlockDue().toNanos())
        .isPresent();
  }

  /** How long after one block the next is overdue. */
  Duration nextBlockDue() {
    Duration block = view.flow().map(BedView.Flow::block).orElse(Duration.ZERO);
    // A monitor sends blocks of 6 s at most; a longer one is a backlog, not its rhythm.
    return (block.toSeconds() > 6 ? Duration.ofSeconds(1) : block).plus(FLOW_SLACK);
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
        latest(alarmAt, earliest(view.newest().orElse(alarmAt), alarmAt.plus(Rule.MAX_HOLD)));
    int urgency = alarm.priority() == Priority.HIGH ? 2 : 1;
    bench
        .judge()
        .score(alarm.kind(), view, alarmAt, judgedUntil, urgency, arrivedNanos + deadline, then);
    BedView judged = view;
    Instant until = judgedUntil;
    bench.shadow().look(alarmId, alarm.kind(), () -> Judge.evidence(judged, alarmAt, until));
  }

  private static boolean isSpareLead(Waveform wave) {
    return wave.channel().type() == Channel.Type.ECG && !wave.channel().name().equals("II");
  }

  private static Instant latest(Instant a, Instant b) {
    return a.isAfter(b) ? a : b;
  }

  private static Instant earliest(Instant a, Instant b) {
    return a.isBefore(b) ? a : b;
  }
}
