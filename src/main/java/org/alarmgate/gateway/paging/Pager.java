package org.alarmgate.gateway.paging;

import java.time.Clock;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Priority;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.paging.Communicator;
import org.alarmgate.paging.Escalation;
import org.alarmgate.paging.Page;
import org.alarmgate.paging.PageStatus;
import org.alarmgate.paging.PageText;
import org.alarmgate.paging.Recipient;
import org.alarmgate.paging.Roster;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Pages the assigned staff through one paging system, and moves up the tiers until someone accepts
 * or the alarm ends. Thread-safe.
 *
 * <p>Until a first call has got through, the alarm's outbox does the retrying, so that S1, S9 and
 * fallbacks work as for any destination. From then on {@link #tick} does.
 */
public final class Pager {
  private static final Logger LOG = LoggerFactory.getLogger(Pager.class);
  private static final Duration RETRY = Duration.ofSeconds(1);

  /**
   * How alarms escalate.
   *
   * @param timeout for an acceptance, from the paging system's confirmation
   * @param lastResort is paged after all tiers, and where there are none
   */
  public record Rules(Duration timeout, Recipient lastResort) {}

  private final Communicator system;
  private final EscalationStore escalations;
  private final Supplier<Roster> roster;
  private final Rules rules;
  private final Clock clock;
  private final LongSupplier nanos;

  /** Held while a page is on the wire; the store's own lock never is, so replies do not wait. */
  private final Lock wire = new ReentrantLock(true);

  private long retryNanos;

  public Pager(
      Communicator system,
      EscalationStore escalations,
      Supplier<Roster> roster,
      Rules rules,
      Clock clock,
      LongSupplier nanos) {
    this.system = system;
    this.escalations = escalations;
    this.roster = roster;
    this.rules = rules;
    this.clock = clock;
    this.nanos = nanos;
    this.retryNanos = nanos.getAsLong();
  }

  /** Acts on one message of an alarm. Safe to repeat. Throws unless somebody has been reached. */
  public void take(Outcome outcome) throws DeliveryException {
    Alarm alarm = outcome.alarm();
    UUID id = outcome.alarmId();
    if (outcome.end().isPresent() && !alarm.phase().isMomentary()) {
      if (end(id, alarm)) {
        send(id);
      }
      return;
    }
    escalations.open(id, alarm.origin().bed(), paging -> calledFor(paging, outcome));
    try {
      send(id);
    } catch (DeliveryException e) {
      if (!isReached(id)) {
        throw e;
      }
    }
    if (!isReached(id)) {
      throw new DeliveryException(
          Failure.UNANSWERED, "no page got through to any tier; check the recipients' ids");
    }
  }

  /** Makes the pages that cancel an alarm's calls. False if it has never paged. */
  boolean end(UUID id, Alarm last) {
    return escalations
        .change(
            id, paging -> paging.end(PageText.cancel(last), clock.instant(), MessageIds::random))
        .isPresent();
  }

  /** Takes a page's status or a reply to it. False if the page is not this pager's. */
  public boolean report(String pageId, PageStatus status) {
    return escalations
        .alarmOf(pageId)
        .flatMap(id -> escalations.change(id, paging -> withStatus(paging, pageId, status)))
        .isPresent();
  }

  /** Escalates what is due, and sends what is waiting. Called often, from one thread. */
  public void tick() {
    for (UUID id : escalations.busy()) {
      escalations.change(
          id,
          paging ->
              paging.reached() && paging.roundRunning() && escalations.isDue(id)
                  ? nextTier(paging)
                  : paging);
      try {
        if (nanos.getAsLong() - retryNanos >= 0 && isReached(id)) {
          send(id);
        }
      } catch (DeliveryException e) {
        LOG.debug("A page waits: {}", e.getMessage());
        if (e.failure() == Failure.UNREACHABLE) {
          retryNanos = nanos.getAsLong() + RETRY.toNanos();
        }
      }
    }
  }

  private Escalation calledFor(Escalation before, Outcome outcome) {
    if (before.state() == Escalation.State.ENDED) {
      return before;
    }
    Priority priority = outcome.alarm().priority();
    Escalation paging = before.saying(PageText.call(outcome), priority);
    if (before.round() == 0 || (!before.reached() && before.roundFailed())) {
      return call(paging, 0);
    }
    if (priority.isAbove(before.priority())) {
      // Whoever accepted a lesser alarm has not accepted this one.
      return call(paging, before.state() == Escalation.State.CALLING ? before.tier() - 1 : 0);
    }
    return paging;
  }

  /** The last tier has nobody after it, so it is paged again only when its time is up. */
  private Escalation withStatus(Escalation before, String pageId, PageStatus status) {
    Escalation paging = before.report(pageId, status);
    return paging.roundFailed() && paging.tier() != Roster.LAST_TIER ? nextTier(paging) : paging;
  }

  private Escalation nextTier(Escalation paging) {
    if (paging.round() >= Escalation.MAX_ROUNDS && paging.tier() == Roster.LAST_TIER) {
      LOG.warn(
          "Nobody has accepted alarm {} after {} rounds of pages",
          paging.alarmId(),
          paging.round());
      return paging.exhausted();
    }
    return call(paging, paging.tier());
  }

  private Escalation call(Escalation paging, int afterTier) {
    return paging.call(
        roster.get().next(afterTier, paging.bed(), LocalDateTime.now(clock), rules.lastResort()),
        clock.instant(),
        MessageIds::random);
  }

  private boolean isReached(UUID id) {
    return escalations.get(id).filter(Escalation::reached).isPresent();
  }

  /** Submits each waiting page once. One that gets no answer does not keep the others back. */
  private void send(UUID id) throws DeliveryException {
    Set<String> tried = new HashSet<>();
    DeliveryException unanswered = null;
    while (waiting(id, tried).isPresent()) {
      wire.lock();
      try {
        Optional<Page> page = waiting(id, tried);
        if (page.isPresent()) {
          tried.add(page.get().id());
          PageStatus status = submit(page.get());
          escalations.change(id, paging -> withStatus(paging, page.get().id(), status));
        }
      } catch (DeliveryException e) {
        if (e.failure() == Failure.UNREACHABLE) {
          throw e;
        }
        unanswered = e;
      } finally {
        wire.unlock();
      }
    }
    if (unanswered != null) {
      throw unanswered;
    }
  }

  private Optional<Page> waiting(UUID id, Set<String> tried) {
    return escalations.get(id).stream()
        .flatMap(paging -> paging.pending().stream())
        .filter(page -> !tried.contains(page.id()))
        .findFirst();
  }

  /** A page that the system has left unanswered for a whole timeout counts as undeliverable. */
  private PageStatus submit(Page page) throws DeliveryException {
    try {
      return system.submit(page);
    } catch (DeliveryException e) {
      boolean overdue =
          Duration.between(page.madeAt(), clock.instant()).abs().compareTo(rules.timeout()) > 0;
      if (e.failure() == Failure.UNANSWERED && overdue && !Thread.currentThread().isInterrupted()) {
        return PageStatus.UNDELIVERABLE;
      }
      throw e;
    }
  }
}
