package org.alarmgate.gateway.supervision;

import java.time.Clock;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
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
import org.alarmgate.gateway.delivery.DestinationStatus;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.sql.LedgerException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The gateway's own technical alarms: one for each fault, and its end on recovery (S9). On the
 * event loop, except {@link #texts}.
 */
public final class TechnicalAlarms {
  private static final Logger LOG = LoggerFactory.getLogger(TechnicalAlarms.class);
  private static final Origin GATEWAY = new Origin("ALARMGATE", "", Bed.NONE, Patient.UNKNOWN);
  private static final Code COMM_LOST = Code.mdc(196748, "MDC_EVT_COMM_LOST");

  /** The branches of the alarms' ids begin with these, by which a restart knows them again. */
  private static final String DESTINATION = "watch/destination/";

  private static final String FEED = "watch/feed/";

  private final Consumer<Arrival> tracker;
  private final WatchLimits limits;
  private final Clock clock;
  private final LongSupplier nanos;
  private final Map<String, Alarm> raised = new ConcurrentHashMap<>();

  public TechnicalAlarms(
      Consumer<Arrival> tracker, WatchLimits limits, Clock clock, LongSupplier nanos) {
    this.tracker = tracker;
    this.limits = limits;
    this.clock = clock;
    this.nanos = nanos;
  }

  /** Takes over an alarm about a destination or a feed that the last run raised and did not end. */
  public void resume(Alarm alarm) {
    resume(alarm, DESTINATION);
    resume(alarm, FEED);
  }

  /** Likewise, if its subject begins with {@code prefix}. */
  public void resume(Alarm alarm, String prefix) {
    if (alarm.id().branch().startsWith(prefix) && !alarm.phase().closes()) {
      raised.put(alarm.id().branch(), alarm);
    }
  }

  /** Of the alarms that are up now. */
  public List<String> texts() {
    return raised.values().stream().map(Alarm::text).sorted().toList();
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
        || raise(FEED + sender.name(), Priority.MEDIUM, "Alarmgate: no data from " + sender.name());
  }

  public void check(DestinationStatus destination) {
    String name = destination.destination().name();
    String subject = DESTINATION + name;
    Priority priority =
        destination.destination().role() == Destination.Role.PAGER ? Priority.HIGH : Priority.LOW;
    if (WatchLimits.isOver(destination.unreachableFor(), limits.destination())) {
      raise(subject, priority, "Alarmgate: " + name + " is unreachable");
    } else if (WatchLimits.isOver(destination.longestWait(), limits.backlog())) {
      raise(subject, priority, "Alarmgate: alarms are queueing for " + name);
    } else if (destination.problem().isEmpty()
        && (destination.waiting() == 0
            || (destination.tried()
                && !WatchLimits.isOver(
                    destination.longestWait().multipliedBy(4), limits.backlog())))) {
      // Well under the limit, so that a queue which hovers there does not raise alarm after alarm.
      end(subject);
    }
  }

  /** True once the alarm is up. */
  public boolean raise(String subject, Priority priority, String text) {
    if (raised.containsKey(subject)) {
      return true;
    }
    Alarm alarm =
        new Alarm(
            GATEWAY,
            new AlarmId(MessageIds.random(), true, subject),
            Kind.TECHNICAL,
            COMM_LOST,
            text,
            Measurement.NONE,
            priority,
            Phase.START,
            AlarmState.ACTIVE,
            Optional.of(OffsetDateTime.now(clock)));
    if (!send(alarm)) {
      return false;
    }
    LOG.warn("Technical alarm: {}", text.replaceAll("\\p{Cntrl}", " "));
    raised.put(subject, alarm);
    return true;
  }

  public void end(String subject) {
    Alarm alarm = raised.get(subject);
    if (alarm != null
        && send(alarm.as(alarm.id(), Phase.END, Optional.of(OffsetDateTime.now(clock))))) {
      LOG.info("Technical alarm over: {}", alarm.text().replaceAll("\\p{Cntrl}", " "));
      raised.remove(subject);
    }
  }

  /** False if the ledger fails; the next check then tries again. */
  private boolean send(Alarm alarm) {
    try {
      tracker.accept(Arrival.generated(alarm, BedView.EMPTY, clock, nanos.getAsLong()));
      return true;
    } catch (LedgerException e) {
      return false;
    }
  }
}
