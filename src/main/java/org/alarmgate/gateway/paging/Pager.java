package org.alarmgate.gateway.paging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Clock;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Receipt;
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
   * Of a call that the system rejects for now. It then counts as undeliverable, and the next tier
   * is paged.
   */
  private static final int MAX_REJECTIONS = 4;

  /** For a withdrawal, which has no next tier. */
  private static final Duration WITHDRAWAL_LIFE = Duration.ofMinutes(10);

  /**
   * How alarms escalate.
   *
   * @param timeout for an acceptance, from the paging system's confirmation
   * @param lastResort is paged after all tiers, and where there are none
   * @param stopOnAcknowledge whether an acknowledgement at the monitor counts as an acceptance
   */
  public record Rules(Duration timeout, Recipient lastResort, boolean stopOnAcknowledge) {}

  private record Retry(int rejections, long dueNanos) {}

  private final Communicator system;
  private final EscalationStore escalations;
  private final Supplier<Roster> roster;
  private final Rules rules;
  private final Clock clock;
  private final LongSupplier nanos;

  /** By page id. A page is on the wire from one thread at a time, and holds up no other. */
  private final Set<String> onTheWire = ConcurrentHashMap.newKeySet();

  private final Map<String, Retry> retries = new ConcurrentHashMap<>();

  private long retryNanos;

  /** Of the last message, for an end that comes by no outbox. */
  private volatile PageText wording = PageText.DEFAULT;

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

  /**
   * Acts on one message of an alarm. Safe to repeat. Throws unless somebody has been reached.
   *
   * @param ended whether the alarm has ended since; it then starts no escalation
   * @return what the pages say, and to whom they went
   */
  public Receipt take(Outcome outcome, Lateness lateness, boolean ended, PageText wanted)
      throws DeliveryException {
    PageText text = wanted.within(system);
    wording = text;
    Alarm alarm = outcome.alarm();
    UUID id = outcome.alarmId();
    if (outcome.end().isPresent() && !alarm.phase().isMomentary()) {
      if (end(id, text.cancel(alarm))) {
        send(id, false);
      }
      return receipt(id);
    }
    escalations.open(
        id,
        alarm.origin().bed(),
        paging ->
            ended && !paging.reached()
                ? informed(paging, text.ended(outcome, lateness))
                : calledFor(paging, outcome, text.call(outcome, lateness)));
    try {
      send(id, false);
    } catch (DeliveryException e) {
      if (!isReached(id)) {
        throw e;
      }
    }
    if (!isReached(id)) {
      // If the system has refused them all, the fault is this alarm's and not the system's (S7).
      throw new DeliveryException(
          escalations.get(id).filter(paging -> paging.pending().isEmpty()).isPresent()
              ? Failure.REJECTED_TEMPORARILY
              : Failure.UNANSWERED,
          "no page got through to any tier; check the recipients' ids");
    }
    if (alarm.phase().isMomentary() && !system.takesReplies()) {
      // Neither an acceptance nor an end could ever stop its rounds.
      escalations.change(
          id,
          paging ->
              paging.state() == Escalation.State.CALLING && paging.pending().isEmpty()
                  ? paging.exhausted()
                  : paging);
    }
    return receipt(id);
  }

  /** Makes the pages that cancel an alarm's calls. False if it has never paged. */
  boolean end(UUID id, Alarm last) {
    return end(id, wording.cancel(last));
  }

  private boolean end(UUID id, String text) {
    return escalations
        .change(id, paging -> paging.end(text, clock.instant(), MessageIds::random))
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
    // Pages that were cancelled while they waited.
    retries
        .values()
        .removeIf(retry -> nanos.getAsLong() - retry.dueNanos() > WITHDRAWAL_LIFE.toNanos());
    for (UUID id : escalations.busy()) {
      escalations.change(
          id,
          paging ->
              paging.reached() && paging.roundRunning() && escalations.isDue(id)
                  ? nextTier(paging)
                  : paging);
      try {
        if (nanos.getAsLong() - retryNanos >= 0 && isReached(id)) {
          send(id, true);
        }
      } catch (DeliveryException e) {
        LOG.debug("A page waits: {}", e.getMessage());
        if (e.failure() == Failure.UNREACHABLE) {
          retryNanos = nanos.getAsLong() + RETRY.toNanos();
        }
      }
    }
  }

  private Escalation calledFor(Escalation before, Outcome outcome, String text) {
    if (before.state() == Escalation.State.ENDED) {
      return before;
    }
    Priority priority = outcome.alarm().priority();
    Escalation paging = before.saying(text, priority);
    if (!before.reached() && before.round() > 0 && !paging.text().equals(before.text())) {
      // Its pages never left, and must now say that they are late.
      return call(Escalation.of(before.alarmId(), before.bed()).saying(paging.text(), priority), 0);
    }
    if (before.round() == 0 || (!before.reached() && before.roundFailed())) {
      return call(paging, 0);
    }
    if (priority.isAbove(before.priority())) {
      // Whoever accepted a lesser alarm has not accepted this one.
      return call(paging, before.state() == Escalation.State.CALLING ? before.tier() - 1 : 0);
    }
    return followingMonitor(paging, outcome.alarm());
  }

  /** The pages that are out stay. Only further rounds stop. */
  private Escalation followingMonitor(Escalation paging, Alarm alarm) {
    boolean stopped = alarm.phase() == Phase.STOP || alarm.state() == AlarmState.INACTIVE;
    if (paging.state() == Escalation.State.PAUSED) {
      return stopped ? paging : call(paging, 0);
    }
    if (paging.state() != Escalation.State.CALLING || !paging.reached()) {
      return paging;
    }
    if (alarm.phase() == Phase.ACKNOWLEDGED && rules.stopOnAcknowledge()) {
      return paging.in(Escalation.State.ACCEPTED);
    }
    return stopped && !alarm.phase().opens() ? paging.in(Escalation.State.PAUSED) : paging;
  }

  private Escalation informed(Escalation before, String text) {
    boolean isUnderWay = before.state() == Escalation.State.ENDED && before.text().equals(text);
    if (isUnderWay && !before.pending().isEmpty()) {
      return before;
    }
    return before.inform(
        tierAfter(isUnderWay && before.tier() != Roster.LAST_TIER ? before.tier() : 0, before),
        text,
        clock.instant(),
        MessageIds::random);
  }

  private Receipt receipt(UUID id) {
    List<Page> pages = escalations.get(id).map(Escalation::pages).orElse(List.of());
    return new Receipt(
        pages.stream().map(Page::text).distinct().collect(Collectors.joining("\n")).getBytes(UTF_8),
        pages.isEmpty()
            ? "there was no page to withdraw"
            : pages.stream()
                .map(page -> page.recipient().id() + ": " + page.status())
                .collect(Collectors.joining(", ")));
  }

  private Roster.Tier tierAfter(int tier, Escalation paging) {
    return roster.get().next(tier, paging.bed(), LocalDateTime.now(clock), rules.lastResort());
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
    return paging.call(tierAfter(afterTier, paging), clock.instant(), MessageIds::random);
  }

  private boolean isReached(UUID id) {
    return escalations.get(id).filter(Escalation::reached).isPresent();
  }

  /**
   * Submits each waiting page once. One that fails does not keep the others back.
   *
   * @param onlyIfDue leaves out those that have just failed
   */
  private void send(UUID id, boolean onlyIfDue) throws DeliveryException {
    Set<String> tried = new HashSet<>();
    DeliveryException failure = null;
    for (Optional<Page> next = waiting(id, tried); next.isPresent(); next = waiting(id, tried)) {
      Page page = next.get();
      tried.add(page.id());
      Retry retry = retries.get(page.id());
      if ((onlyIfDue && retry != null && retry.dueNanos() - nanos.getAsLong() > 0)
          || !onTheWire.add(page.id())) {
        continue;
      }
      try {
        if (isStillDue(id, page)) {
          PageStatus status = submit(page);
          retries.remove(page.id());
          escalations.change(id, paging -> withStatus(paging, page.id(), status));
        }
      } catch (DeliveryException e) {
        if (e.failure() == Failure.UNREACHABLE) {
          throw e;
        }
        failure = e;
      } finally {
        onTheWire.remove(page.id());
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  /** Another thread may have sent it meanwhile, or still be sending the call that it withdraws. */
  private boolean isStillDue(UUID id, Page page) {
    return !onTheWire.contains(page.cancels())
        && escalations.get(id).filter(paging -> paging.pending().contains(page)).isPresent();
  }

  private Optional<Page> waiting(UUID id, Set<String> tried) {
    return escalations.get(id).stream()
        .flatMap(paging -> paging.pending().stream())
        .filter(page -> !tried.contains(page.id()))
        .findFirst();
  }

  /**
   * A page that keeps being rejected, or is left unanswered for a whole timeout, is undeliverable.
   */
  private PageStatus submit(Page page) throws DeliveryException {
    try {
      return system.submit(page);
    } catch (DeliveryException e) {
      if (e.failure() == Failure.UNREACHABLE || Thread.currentThread().isInterrupted()) {
        throw e;
      }
      int rejections =
          retries.getOrDefault(page.id(), new Retry(0, 0)).rejections()
              + (e.failure() == Failure.UNANSWERED ? 0 : 1);
      Duration age = Duration.between(page.madeAt(), clock.instant()).abs();
      boolean isWithdrawal = !page.isCall() && !page.isNotice();
      if (isWithdrawal
          ? age.compareTo(WITHDRAWAL_LIFE) > 0
          : rejections >= MAX_REJECTIONS
              || (e.failure() == Failure.UNANSWERED && age.compareTo(rules.timeout()) > 0)) {
        return PageStatus.UNDELIVERABLE;
      }
      retries.put(
          page.id(),
          new Retry(
              rejections,
              nanos.getAsLong() + RETRY.toNanos() / 2 * Math.min(20, Math.max(1, rejections))));
      throw e;
    }
  }
}
