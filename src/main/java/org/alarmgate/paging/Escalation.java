package org.alarmgate.paging;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Words;

/**
 * The paging of one alarm. Each step gives the next state and changes nothing, so the caller can
 * store it before acting on it.
 *
 * @param tier the last that was paged
 * @param round counts the times that a tier was paged
 * @param reached whether the paging system has ever confirmed a call
 */
public record Escalation(
    UUID alarmId,
    Bed bed,
    String text,
    Priority priority,
    State state,
    int tier,
    int round,
    boolean reached,
    List<Page> pages) {

  /** The last tier is paged again and again, but an alarm that gets no end must stop some time. */
  public static final int MAX_ROUNDS = 30;

  /** Where the paging of an alarm stands. */
  public enum State {
    CALLING,
    ACCEPTED,
    /** The monitor has stopped the alarm or been told to, and it may resume. */
    PAUSED,
    ENDED,
    /** Paged {@link #MAX_ROUNDS} times with no acceptance, or once where there can be none. */
    EXHAUSTED;

    @Override
    public String toString() {
      return Words.of(this);
    }
  }

  public Escalation {
    pages = List.copyOf(pages);
  }

  /** Nobody is paged until the first {@link #call}. */
  public static Escalation of(UUID alarmId, Bed bed) {
    return new Escalation(alarmId, bed, "", Priority.NONE, State.CALLING, 0, 0, false, List.of());
  }

  /** What the next pages will say. */
  public Escalation saying(String words, Priority now) {
    return new Escalation(alarmId, bed, words, now, state, tier, round, reached, pages);
  }

  /** Pages a tier. Earlier pages stay valid: whoever accepts first has the alarm. */
  public Escalation call(Roster.Tier next, Instant now, Supplier<String> ids) {
    // Until one call gets through, the failed ones would only pile up.
    List<Page> all = new ArrayList<>(reached || tier != Roster.LAST_TIER ? pages : List.of());
    int number = all.isEmpty() ? 1 : round + 1;
    next.recipients()
        .forEach(
            to ->
                all.add(
                    new Page(
                        ids.get(),
                        alarmId,
                        number,
                        to,
                        text,
                        priority,
                        now,
                        "",
                        PageStatus.PENDING)));
    return new Escalation(
        alarmId, bed, text, priority, State.CALLING, next.number(), number, reached, all);
  }

  /** Takes news of a page. News that is older than what is known changes nothing. */
  public Escalation report(String pageId, PageStatus status) {
    Optional<Page> page = page(pageId).filter(known -> status.compareTo(known.status()) > 0);
    if (page.isEmpty()) {
      return this;
    }
    boolean call = page.get().isCall();
    State next =
        call && status == PageStatus.ACCEPTED && state != State.ENDED ? State.ACCEPTED : state;
    List<Page> all =
        pages.stream().map(one -> one.id().equals(pageId) ? one.with(status) : one).toList();
    return new Escalation(
        alarmId,
        bed,
        text,
        priority,
        next,
        tier,
        round,
        reached || ((call || page.get().isNotice()) && status != PageStatus.UNDELIVERABLE),
        all);
  }

  /** The alarm is over: each call that may still bring someone is withdrawn. */
  public Escalation end(String words, Instant now, Supplier<String> ids) {
    if (state == State.ENDED) {
      return this;
    }
    List<Page> all = new ArrayList<>();
    List<Page> withdrawals = new ArrayList<>();
    for (Page page : pages) {
      // A pending call is withdrawn too, since it may be on the wire at this moment.
      boolean live = !page.status().isFailure();
      all.add(
          live && page.status() != PageStatus.ACCEPTED ? page.with(PageStatus.CANCELLED) : page);
      if (live) {
        withdrawals.add(
            new Page(
                ids.get(),
                alarmId,
                round,
                page.recipient(),
                words,
                Priority.LOW,
                now,
                page.id(),
                PageStatus.PENDING));
      }
    }
    all.addAll(withdrawals);
    return new Escalation(alarmId, bed, text, priority, State.ENDED, tier, round, reached, all);
  }

  /** For an alarm that ended before any call got through: a tier is told, and nobody is called. */
  public Escalation inform(Roster.Tier next, String words, Instant now, Supplier<String> ids) {
    List<Page> notices =
        next.recipients().stream()
            .map(
                to ->
                    new Page(
                        ids.get(),
                        alarmId,
                        1,
                        to,
                        words,
                        Priority.LOW,
                        now,
                        Page.NOTICE,
                        PageStatus.PENDING))
            .toList();
    return new Escalation(
        alarmId, bed, words, priority, State.ENDED, next.number(), 1, false, notices);
  }

  public Escalation exhausted() {
    return in(State.EXHAUSTED);
  }

  public Escalation in(State next) {
    return new Escalation(alarmId, bed, text, priority, next, tier, round, reached, pages);
  }

  public Optional<Page> page(String id) {
    return pages.stream().filter(page -> page.id().equals(id)).findFirst();
  }

  /** What is still to be sent, in order. Once someone has accepted, nobody else is called. */
  public List<Page> pending() {
    return pages.stream()
        .filter(
            page ->
                page.status() == PageStatus.PENDING && (state == State.CALLING || !page.isCall()))
        .toList();
  }

  /** Every call of the present round was rejected or could not be delivered. */
  public boolean roundFailed() {
    return state == State.CALLING && calls().allMatch(page -> page.status().isFailure());
  }

  /**
   * Some call of the present round has been answered for by the paging system, so its time runs.
   */
  public boolean roundRunning() {
    return state == State.CALLING && calls().anyMatch(page -> page.status() != PageStatus.PENDING);
  }

  /** Nothing is left to send or to wait for. */
  public boolean isIdle() {
    return state != State.CALLING && pending().isEmpty();
  }

  private Stream<Page> calls() {
    return pages.stream().filter(page -> page.round() == round && page.isCall());
  }
}
