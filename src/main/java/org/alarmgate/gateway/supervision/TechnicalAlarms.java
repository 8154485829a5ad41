package org.alarmgate.gateway.supervision;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.OwnAlarms;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.StorageException;
import org.alarmgate.feed.BedView;
import org.alarmgate.gateway.delivery.DestinationStatus;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.gateway.runtime.Problem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The gateway's own technical alarms: one for each fault, and its end on recovery (S9). Each fault
 * has a subject of its own, so none hides another. On the event loop, except for the two lists.
 */
public final class TechnicalAlarms {
  private static final Logger LOG = LoggerFactory.getLogger(TechnicalAlarms.class);

  /** The subjects of alarms begin with these, by which a restart knows them again. */
  private static final String DESTINATION = OwnAlarms.WATCH + "destination/";

  private static final String BACKLOG = OwnAlarms.WATCH + "backlog/";
  private static final String REMOVED = OwnAlarms.WATCH + "removed/";
  private static final String FEED = OwnAlarms.WATCH + "feed/";
  private static final String UNDELIVERED = OwnAlarms.WATCH + "undelivered/";

  /** Of the faults of one process, which every node reports for itself. */
  private static final String LOCAL = OwnAlarms.WATCH + "local/";

  /** {@code summary} may be logged; the alarm's own text may name a bed (S11). */
  private record Raised(Alarm alarm, String summary) {}

  private final Consumer<Arrival> tracker;
  private final WatchLimits limits;
  private final Clock clock;
  private final LongSupplier nanos;
  private final Map<String, Raised> raised = new ConcurrentHashMap<>();

  public TechnicalAlarms(
      Consumer<Arrival> tracker, WatchLimits limits, Clock clock, LongSupplier nanos) {
    this.tracker = tracker;
    this.limits = limits;
    this.clock = clock;
    this.nanos = nanos;
  }

  /**
   * Takes over an alarm about a destination, a feed or a delivery that the last run did not end.
   */
  public void resume(Alarm alarm) {
    Stream.of(DESTINATION, BACKLOG, REMOVED, FEED, UNDELIVERED)
        .forEach(prefix -> resume(alarm, prefix));
  }

  /** Likewise, one of {@link #checkLocal}. */
  public void resumeLocal(Alarm alarm) {
    resume(alarm, LOCAL);
  }

  /** Likewise, if its subject begins with {@code prefix}. */
  public void resume(Alarm alarm, String prefix) {
    String subject = alarm.id().branch();
    if (OwnAlarms.isOwn(alarm) && subject.startsWith(prefix) && !alarm.phase().closes()) {
      raised.put(subject, new Raised(alarm, subject));
    }
  }

  /** Of the alarms that are up now. */
  public List<String> texts() {
    return raised.values().stream().map(each -> each.alarm().text()).sorted().toList();
  }

  /** The names of the feeds whose alarms are up now. */
  public List<String> silentFeeds() {
    return raised.keySet().stream()
        .filter(subject -> subject.startsWith(FEED))
        .map(subject -> subject.substring(FEED.length()))
        .sorted()
        .toList();
  }

  /** True if there is no more to say of the sender until it is heard again. */
  public boolean check(FeedTracker.FeedActivity sender) {
    if (!WatchLimits.isOver(sender.silence(), limits.feed())) {
      end(FEED + sender.name());
      return false;
    }
    return !sender.isStream()
        || raise(
            new Problem(
                FEED + sender.name(), Priority.MEDIUM, "no data from " + sender.name(), ""));
  }

  /** Takes the state of every destination. */
  public void check(List<DestinationStatus> destinations) {
    Map<Boolean, List<DestinationStatus>> removed =
        destinations.stream().collect(Collectors.partitioningBy(DestinationStatus::removed));
    List<DestinationStatus> served = requireNonNull(removed.get(false));
    reconcile(
        DESTINATION,
        served.stream()
            .filter(this::isUnreachable)
            .map(each -> problem(each, each.destination().name() + " is unreachable"))
            .toList());
    reconcile(
        BACKLOG,
        served.stream()
            .filter(this::hasBacklog)
            .map(each -> problem(each, "alarms are queueing for " + each.destination().name()))
            .toList());
    reconcile(
        REMOVED,
        requireNonNull(removed.get(true)).stream()
            .map(
                each ->
                    problem(
                        each,
                        "messages wait for "
                            + each.destination().name()
                            + ", which no route serves"))
            .toList());
  }

  /** Takes all that {@link UndeliveredAlarms} has found. */
  public void checkUndelivered(List<Problem> problems) {
    reconcile(UNDELIVERED, problems);
  }

  /** Takes all the present faults of this process. */
  public void checkLocal(List<Problem> problems) {
    reconcile(LOCAL, problems);
  }

  /** True once the alarm is up. */
  public boolean raise(Problem problem) {
    return raise(problem.subject(), problem);
  }

  public void end(String subject) {
    Raised up = raised.get(subject);
    if (up != null
        && send(
            up.alarm().as(up.alarm().id(), Phase.END, Optional.of(OffsetDateTime.now(clock))))) {
      LOG.info("Technical alarm over: {}", oneLine(up.summary()));
      raised.remove(subject);
    }
  }

  /** It stays so until its queue has gone too, which would otherwise raise a second alarm. */
  private boolean isUnreachable(DestinationStatus status) {
    return WatchLimits.isOver(status.unreachableFor(), limits.destination())
        || (isUp(DESTINATION, status) && (status.problem().isPresent() || !isClear(status)));
  }

  private boolean hasBacklog(DestinationStatus status) {
    return isUp(BACKLOG, status)
        ? !isClear(status)
        : WatchLimits.isOver(status.longestWait(), limits.backlog()) && !isUp(DESTINATION, status);
  }

  /** Well under the limit, so that a queue which hovers there does not raise alarm after alarm. */
  private boolean isClear(DestinationStatus status) {
    return status.waiting() == 0
        || (status.tried()
            && !WatchLimits.isOver(status.longestWait().multipliedBy(4), limits.backlog()));
  }

  private boolean isUp(String prefix, DestinationStatus status) {
    return raised.containsKey(prefix + status.destination().name());
  }

  private static Problem problem(DestinationStatus status, String text) {
    return new Problem(
        status.destination().name(),
        status.destination().isPager() ? Priority.HIGH : Priority.LOW,
        text,
        "");
  }

  /** Raises an alarm for each of these faults, and ends all others of their sort. */
  private void reconcile(String prefix, List<Problem> problems) {
    Set<String> subjects =
        problems.stream().map(problem -> prefix + problem.subject()).collect(Collectors.toSet());
    raised.keySet().stream()
        .filter(subject -> subject.startsWith(prefix) && !subjects.contains(subject))
        .toList()
        .forEach(this::end);
    problems.forEach(problem -> raise(prefix + problem.subject(), problem));
  }

  private boolean raise(String subject, Problem problem) {
    if (raised.containsKey(subject)) {
      return true;
    }
    String summary = "Alarmgate: " + problem.text();
    Alarm alarm =
        OwnAlarms.fault(
            MessageIds.random(),
            subject,
            problem.priority(),
            summary + (problem.detail().isEmpty() ? "" : ": " + problem.detail()),
            OffsetDateTime.now(clock));
    if (!send(alarm)) {
      return false;
    }
    LOG.warn("Technical alarm: {}", oneLine(summary));
    raised.put(subject, new Raised(alarm, summary));
    return true;
  }

  /** False if it could not be stored; the next check then tries again. */
  private boolean send(Alarm alarm) {
    try {
      tracker.accept(Arrival.generated(alarm, BedView.EMPTY, clock, nanos.getAsLong()));
      return true;
    } catch (StorageException e) {
      return false;
    }
  }

  private static String oneLine(String text) {
    return text.replaceAll("\\p{Cntrl}", " ");
  }
}
