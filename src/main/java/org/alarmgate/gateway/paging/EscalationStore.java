package org.alarmgate.gateway.paging;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.alarmgate.alarm.Bed;
import org.alarmgate.gateway.storage.LedgerQueue;
import org.alarmgate.ledger.Escalations;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.paging.Escalation;
import org.alarmgate.paging.Page;
import org.alarmgate.paging.PageStatus;

/**
 * One pager's escalations with their timers: the busy ones in memory, all in the ledger.
 * Thread-safe.
 */
public final class EscalationStore {

  /** Is told each new status of a call, in order, with the store locked. */
  @FunctionalInterface
  public interface Listener {
    /** {@code first} is true for the first status of its page. */
    void changed(Page page, boolean first);
  }

  private static final int MAX_IDLE = 2000;

  private record Timed(Escalation escalation, long dueNanos) {}

  private final String pager;
  private final LedgerQueue queue;
  private final Escalations store;
  private final Duration timeout;
  private final Clock clock;
  private final LongSupplier nanos;
  private final Listener listener;
  private final Map<UUID, Timed> busy = new LinkedHashMap<>();

  /** The latest that are no longer busy, so that paging goes on while the ledger fails. */
  private final Map<UUID, Timed> idle = new LinkedHashMap<>();

  public EscalationStore(
      String pager,
      LedgerQueue queue,
      Duration timeout,
      Clock clock,
      LongSupplier nanos,
      Listener listener) {
    this.pager = pager;
    this.queue = queue;
    this.store = queue.ledger().escalations();
    this.timeout = timeout;
    this.clock = clock;
    this.nanos = nanos;
    this.listener = listener;
    store.busy(pager).forEach(stored -> busy.put(stored.escalation().alarmId(), timed(stored)));
  }

  synchronized List<UUID> busy() {
    return List.copyOf(busy.keySet());
  }

  synchronized Optional<Escalation> get(UUID alarmId) {
    return find(alarmId).map(Timed::escalation);
  }

  synchronized boolean isDue(UUID alarmId) {
    return find(alarmId).filter(timed -> nanos.getAsLong() - timed.dueNanos() >= 0).isPresent();
  }

  synchronized Optional<UUID> alarmOf(String pageId) {
    return Stream.concat(busy.values().stream(), idle.values().stream())
        .map(Timed::escalation)
        .filter(paging -> paging.page(pageId).isPresent())
        .map(Escalation::alarmId)
        .findFirst()
        .or(() -> queue.call(() -> store.alarmOf(pager, pageId)));
  }

  /** As {@link #change}, and begins the escalation if there is none. */
  synchronized void open(UUID alarmId, Bed bed, UnaryOperator<Escalation> step) {
    Optional<Timed> known;
    try {
      known = find(alarmId);
    } catch (LedgerException e) {
      // Paging twice is better than not at all.
      known = Optional.empty();
    }
    apply(known.orElseGet(() -> new Timed(Escalation.of(alarmId, bed), nanos.getAsLong())), step);
  }

  /** Takes one step and stores it. Empty if the alarm has never paged. */
  synchronized Optional<Escalation> change(UUID alarmId, UnaryOperator<Escalation> step) {
    return find(alarmId).map(before -> apply(before, step));
  }

  private Escalation apply(Timed timed, UnaryOperator<Escalation> step) {
    Escalation before = timed.escalation();
    Escalation after = step.apply(before);
    if (after.equals(before)) {
      return after;
    }
    long now = nanos.getAsLong();
    long dueNanos =
        after.roundRunning() && !before.roundRunning() ? now + timeout.toNanos() : timed.dueNanos();
    List<Page> changed =
        after.pages().stream()
            .filter(page -> page.isCall() && page.status() != statusIn(before, page))
            .toList();
    busy.remove(after.alarmId());
    idle.remove(after.alarmId());
    (after.isIdle() ? idle : busy).put(after.alarmId(), new Timed(after, dueNanos));
    if (idle.size() > MAX_IDLE) {
      idle.remove(idle.keySet().iterator().next());
    }
    Instant at = clock.instant();
    // A page's id is stored before the page is sent, unless that would hold it up.
    queue.writeFirst(
        () ->
            store.save(
                pager, new Escalations.Stored(after, at.plusNanos(dueNanos - now)), changed, at));
    changed.forEach(page -> listener.changed(page, statusIn(before, page) == PageStatus.PENDING));
    return after;
  }

  private static PageStatus statusIn(Escalation escalation, Page page) {
    return escalation.page(page.id()).map(Page::status).orElse(PageStatus.PENDING);
  }

  private Optional<Timed> find(UUID alarmId) {
    return Optional.ofNullable(busy.get(alarmId))
        .or(() -> Optional.ofNullable(idle.get(alarmId)))
        .or(() -> queue.callFirst(() -> store.find(pager, alarmId)).map(this::timed));
  }

  /** The wall clock bridges a restart, but cannot stretch a round past its timeout. */
  private Timed timed(Escalations.Stored stored) {
    long leftMillis =
        Math.max(0, Math.min(timeout.toMillis(), stored.dueAt().toEpochMilli() - clock.millis()));
    return new Timed(
        stored.escalation(), nanos.getAsLong() + TimeUnit.MILLISECONDS.toNanos(leftMillis));
  }
}
