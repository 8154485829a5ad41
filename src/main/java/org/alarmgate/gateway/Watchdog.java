package org.alarmgate.gateway;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.feed.BedView;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.LedgerException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Raises one technical alarm for a dead destination, a backlog or a silent feed, and ends it on
 * recovery (S9). {@link #check} and {@link #resume} run on the loop; the rest is thread-safe.
 */
final class Watchdog {
  private static final Logger LOG = LoggerFactory.getLogger(Watchdog.class);
  private static final Origin GATEWAY = new Origin("ALARMGATE", "", Bed.NONE, Patient.UNKNOWN);
  private static final Code COMM_LOST = Code.mdc(196748, "MDC_EVT_COMM_LOST");

  /** The branches of the alarms' ids begin with these, by which a restart knows them again. */
  private static final String DESTINATION = "watch/destination/";

  private static final String FEED = "watch/feed/";

  /** A sender is a feed once it has sent this many in a row; a spot check now and then is none. */
  private static final int STREAM = 3;

  private static final int MAX_FEEDS = 50_000;

  /** A pager whose oldest message has waited this long is as good as unreachable (S10). */
  private static final Duration PAGE_OVERDUE = Duration.ofSeconds(10);

  private record Feed(long heardNanos, int inARow) {}

  private final Workbench bench;
  private final Desk desk;
  private final Supplier<List<Line>> lines;
  private final Gateway.Patience patience;
  private final Map<String, Feed> feeds = new ConcurrentHashMap<>();
  private final Map<String, Alarm> raised = new ConcurrentHashMap<>();

  Watchdog(Workbench bench, Desk desk, Supplier<List<Line>> lines, Gateway.Patience patience) {
    this.bench = bench;
    this.desk = desk;
    this.lines = lines;
    this.patience = patience;
  }

  /** Takes over an alarm that the last run raised and did not end. */
  void resume(Alarm alarm) {
    String subject = alarm.id().branch();
    if ((subject.startsWith(DESTINATION) || subject.startsWith(FEED)) && !alarm.phase().closes()) {
      raised.put(subject, alarm);
    }
  }

  /** Notes a waveform, numeric, screen or keep-alive. */
  void heard(String sender, String address) {
    String name = name(sender, address);
    long now = bench.loop().nanos();
    if (feeds.size() < MAX_FEEDS || feeds.containsKey(name)) {
      feeds.merge(
          name,
          new Feed(now, 1),
          (before, one) -> new Feed(now, Math.min(STREAM, before.inARow() + 1)));
    }
  }

  /** The sender has announced a planned stop. */
  void dismiss(String sender, String address) {
    feeds.remove(name(sender, address));
  }

  /** Why an alarm that came now would page nobody, if it would not (S10). */
  Optional<String> pagingProblem() {
    if (bench.clerk().isFailing()) {
      return Optional.of("the gateway cannot store alarms");
    }
    List<Line> pagers =
        lines.get().stream()
            .filter(line -> line.destination().role() == Destination.Role.PAGER)
            .toList();
    Set<String> covered = new HashSet<>();
    for (Line line : pagers) {
      if (line.contact().problem().isEmpty()
          && line.outbox().longestWait().compareTo(PAGE_OVERDUE) < 0) {
        covered.add(line.name());
        covered.add(line.destination().fallbackFor());
      }
    }
    boolean reachable =
        !pagers.isEmpty()
            && pagers.stream()
                .allMatch(
                    line ->
                        covered.contains(line.name())
                            || !line.destination().fallbackFor().isEmpty());
    return reachable ? Optional.empty() : Optional.of("nurse call is unreachable");
  }

  /** By name. One that has raised its alarm is no longer among them. */
  List<Operations.Feed> feeds() {
    long now = bench.loop().nanos();
    return new TreeMap<>(feeds)
        .entrySet().stream()
            .map(
                feed ->
                    new Operations.Feed(
                        feed.getKey(), Duration.ofNanos(now - feed.getValue().heardNanos())))
            .toList();
  }

  /** The texts of the alarms that are up now. */
  List<String> troubles() {
    return raised.values().stream().map(Alarm::text).sorted().toList();
  }

  void check() {
    List<Line> declared = lines.get();
    declared.forEach(this::check);
    long now = bench.loop().nanos();
    feeds.forEach(
        (name, feed) -> {
          if (!isOver(Duration.ofNanos(now - feed.heardNanos()), patience.feed())) {
            end(FEED + name);
          } else if (feed.inARow() < STREAM
              || raise(FEED + name, Priority.MEDIUM, Operations.SILENT_FEED + name)) {
            feeds.remove(name, feed);
          }
        });
  }

  private void check(Line line) {
    String subject = DESTINATION + line.name();
    Priority priority =
        line.destination().role() == Destination.Role.PAGER ? Priority.HIGH : Priority.LOW;
    if (isOver(line.contact().lostFor(), patience.destination())) {
      raise(subject, priority, "Alarmgate: " + line.name() + " is unreachable");
    } else if (isOver(line.outbox().longestWait(), patience.backlog())) {
      raise(subject, priority, "Alarmgate: alarms are queueing for " + line.name());
    } else if (line.contact().problem().isEmpty()
        && (line.outbox().size() == 0
            || (line.contact().isTried()
                && !isOver(line.outbox().longestWait().multipliedBy(4), patience.backlog())))) {
      // Well under the limit, so that a queue which hovers there does not raise alarm after alarm.
      end(subject);
    }
  }

  /** True once the alarm is up. */
  private boolean raise(String subject, Priority priority, String text) {
    if (raised.containsKey(subject)) {
      return true;
    }
    Alarm alarm =
        new Alarm(
            GATEWAY,
            new AlarmId(Ids.fresh(), true, subject),
            Kind.TECHNICAL,
            COMM_LOST,
            text,
            Measurement.NONE,
            priority,
            Phase.START,
            AlarmState.ACTIVE,
            Optional.of(OffsetDateTime.now(bench.clock())));
    if (!send(alarm)) {
      return false;
    }
    LOG.warn("Technical alarm: {}", text.replaceAll("\\p{Cntrl}", " "));
    raised.put(subject, alarm);
    return true;
  }

  private void end(String subject) {
    Alarm alarm = raised.get(subject);
    if (alarm != null
        && send(alarm.as(alarm.id(), Phase.END, Optional.of(OffsetDateTime.now(bench.clock()))))) {
      LOG.info("Technical alarm over: {}", alarm.text().replaceAll("\\p{Cntrl}", " "));
      raised.remove(subject);
    }
  }

  /** False if the ledger fails; the next check then tries again. */
  private boolean send(Alarm alarm) {
    try {
      desk.take(Arrivals.made(alarm, BedView.EMPTY, bench.clock(), bench.loop().nanos()));
      return true;
    } catch (LedgerException e) {
      return false;
    }
  }

  /** A limit of zero is none. */
  private static boolean isOver(Duration time, Duration limit) {
    return !limit.isZero() && time.compareTo(limit) > 0;
  }

  private static String name(String sender, String address) {
    String application = sender.substring(0, Math.min(sender.length(), 80));
    if (address.isEmpty()) {
      return application.isEmpty() ? "an unnamed sender" : application;
    }
    return application.isEmpty() ? address : application + " at " + address;
  }
}
