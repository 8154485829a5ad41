package org.alarmgate.gateway;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.feed.BedView;
import org.alarmgate.ledger.LedgerException;
import org.alarmgate.ledger.Receipts;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One shard's letters, which go to its desk in order while it has a lease. On the shards' loop, bar
 * the tenure.
 */
final class Inbox {
  private static final Logger LOG = LoggerFactory.getLogger(Inbox.class);
  private static final Duration POLL = Duration.ofMillis(4);

  /** Signal that came through another node a moment before the alarm may be behind its marker. */
  private static final Duration OTHER_NODE = Duration.ofMillis(150);

  private record Posted(long offset, Optional<Letter> letter) {}

  private final int shard;
  private final Station station;
  private final Loop loop;
  private final SignalDesk signals;
  private final Deque<Posted> waiting = new ArrayDeque<>();
  private boolean busy;
  private volatile @Nullable Tenure tenure;

  Inbox(int shard, Station station, Loop loop, SignalDesk signals) {
    this.shard = shard;
    this.station = station;
    this.loop = loop;
    this.signals = signals;
  }

  /** It may have lapsed. */
  Optional<Tenure> tenure() {
    return Optional.ofNullable(tenure);
  }

  void serve(Tenure fresh) {
    tenure = fresh;
    wake();
  }

  void add(long offset, byte[] bytes) {
    waiting.add(new Posted(offset, bytes.length == 0 ? Optional.empty() : read(bytes)));
    wake();
  }

  /** One that is skipped gets no receipt, so its node goes on to forward it itself. */
  private Optional<Letter> read(byte[] bytes) {
    try {
      return Optional.of(Letter.read(bytes, station.clock()));
    } catch (RuntimeException e) {
      LOG.error("Skipping a record of the alarms topic: {}", Failures.describe(e));
      return Optional.empty();
    }
  }

  private void wake() {
    if (!busy) {
      next();
    }
  }

  /** One letter a turn, so that verdicts and other shards get theirs. */
  private void next() {
    Tenure held = tenure;
    busy = held != null && held.isValid() && !waiting.isEmpty();
    if (held == null || !busy) {
      return;
    }
    Posted first = waiting.element();
    if (first.letter().filter(this::awaitsSignal).isPresent()) {
      loop.after(POLL, this::next);
      return;
    }
    loop.execute(this::next);
    try {
      first.letter().ifPresent(letter -> take(letter, held));
    } catch (LedgerException e) {
      held.ledger().lease().giveUp();
      LOG.debug("Shard {}: {}", shard, e.getMessage());
      return;
    } catch (RuntimeException e) {
      LOG.error("Skipping a letter: {}", Failures.describe(e));
    }
    waiting.remove();
    station.bus().taken(shard, first.offset());
  }

  private void take(Letter letter, Tenure held) {
    Receipts receipts = held.ledger().receipts();
    Receipts.Standing standing =
        letter.content().isEmpty()
            ? Receipts.Standing.OVERTAKEN
            : receipts.standing(letter.postmark());
    if (standing == Receipts.Standing.NEW) {
      station.commons().movements().catchUp();
      held.desk().take(examined(letter, held.bench()));
    } else if (standing == Receipts.Standing.OVERTAKEN) {
      receipts.note(letter.postmark());
    } else if (letter.forwarded()) {
      // A pager may have its start, and so must get its end.
      held.desk().bar(letter.id(), PostOffice.CUT_OFF);
    }
    signals.discard(letter.id());
  }

  /** For part of the deadline at most, and not for a history that is being rebuilt. */
  private boolean awaitsSignal(Letter letter) {
    Arrival arrival = letter.content().filter(Inbox::needsSignal).orElse(null);
    if (arrival == null || letter.forwarded() || !signals.isRebuilt(shard)) {
      return false;
    }
    long age = loop.nanos() - arrival.nanos();
    return age < deadline().toNanos() * 3 / 4
        && signals
            .view(letter.id())
            .map(
                marked ->
                    age < OTHER_NODE.toNanos() && fallsShort(arrival, freshest(arrival, marked)))
            .orElse(true);
  }

  private Arrival examined(Letter letter, Workbench bench) {
    Arrival arrival = letter.content().orElseThrow();
    Optional<BedView> marked = signals.view(letter.id());
    Arrival seen =
        marked.map(view -> Arrivals.seen(bench, arrival, freshest(arrival, view))).orElse(arrival);
    if (letter.forwarded()) {
      return seen.doubted(PostOffice.CUT_OFF);
    }
    if (loop.nanos() - arrival.nanos() > deadline().toNanos()) {
      return seen.doubted("it reached its bed's node after the deadline");
    }
    if (marked.isEmpty() && needsSignal(arrival)) {
      // What has not been read may hold a change of patient (S8).
      return seen.doubted(
          signals.isRebuilt(shard)
              ? "the bed's signal is behind"
              : "the bed's history is being rebuilt");
    }
    return seen;
  }

  private BedView freshest(Arrival arrival, BedView marked) {
    if (!fallsShort(arrival, marked)) {
      return marked;
    }
    BedView now = station.plant().bench.histories().view(arrival.alarm().origin(), loop.nanos());
    return marked.stay() == 0 || now.stay() == marked.stay() ? now : marked;
  }

  private static boolean fallsShort(Arrival arrival, BedView view) {
    Alarm alarm = arrival.alarm();
    return alarm.kind().isArrhythmia()
        && view.doubt().isEmpty()
        && arrival.report().attached().isEmpty()
        && alarm.time().isPresent()
        && (view.newest().isEmpty()
            || Judge.shortfall(view, alarm.time().get().toInstant()).isPresent());
  }

  private static boolean needsSignal(Arrival arrival) {
    Alarm alarm = arrival.alarm();
    return (alarm.kind().isArrhythmia() || alarm.kind().isLimit()) && !alarm.phase().closes();
  }

  private Duration deadline() {
    return station.plant().options.deadline();
  }
}
