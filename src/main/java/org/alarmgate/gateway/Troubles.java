package org.alarmgate.gateway;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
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
 * The gateway's own technical alarms: one for each trouble, and its end on recovery (S9). On the
 * loop, bar {@link #texts}.
 */
final class Troubles {
  private static final Logger LOG = LoggerFactory.getLogger(Troubles.class);
  private static final Origin GATEWAY = new Origin("ALARMGATE", "", Bed.NONE, Patient.UNKNOWN);
  private static final Code COMM_LOST = Code.mdc(196748, "MDC_EVT_COMM_LOST");

  /** The branches of the alarms' ids begin with these, by which a restart knows them again. */
  private static final String DESTINATION = "watch/destination/";

  private static final String FEED = "watch/feed/";

  private final Workbench bench;
  private final Consumer<Arrival> desk;
  private final Gateway.Patience patience;
  private final Map<String, Alarm> raised = new ConcurrentHashMap<>();

  Troubles(Workbench bench, Consumer<Arrival> desk, Gateway.Patience patience) {
    this.bench = bench;
    this.desk = desk;
    this.patience = patience;
  }

  /** A limit of zero is none. */
  static boolean isOver(Duration time, Duration limit) {
    return !limit.isZero() && time.compareTo(limit) > 0;
  }

  /** Takes over an alarm about a destination or a feed that the last run raised and did not end. */
  void resume(Alarm alarm) {
    resume(alarm, DESTINATION);
    resume(alarm, FEED);
  }

  /** Likewise, if its subject begins with {@code prefix}. */
  void resume(Alarm alarm, String prefix) {
    if (alarm.id().branch().startsWith(prefix) && !alarm.phase().closes()) {
      raised.put(alarm.id().branch(), alarm);
    }
  }

  /** Of the alarms that are up now. */
  List<String> texts() {
    return raised.values().stream().map(Alarm::text).sorted().toList();
  }

  /** True if there is no more to say of the sender until it is heard again. */
  boolean check(Feeds.Heard sender) {
    if (!isOver(sender.silence(), patience.feed())) {
      end(FEED + sender.name());
      return false;
    }
    return !sender.isStream()
        || raise(FEED + sender.name(), Priority.MEDIUM, Operations.SILENT_FEED + sender.name());
  }

  void check(Operations.Outlet outlet) {
    String name = outlet.destination().name();
    String subject = DESTINATION + name;
    Priority priority =
        outlet.destination().role() == Destination.Role.PAGER ? Priority.HIGH : Priority.LOW;
    if (isOver(outlet.lostFor(), patience.destination())) {
      raise(subject, priority, "Alarmgate: " + name + " is unreachable");
    } else if (isOver(outlet.longestWait(), patience.backlog())) {
      raise(subject, priority, "Alarmgate: alarms are queueing for " + name);
    } else if (outlet.problem().isEmpty()
        && (outlet.waiting() == 0
            || (outlet.tried()
                && !isOver(outlet.longestWait().multipliedBy(4), patience.backlog())))) {
      // Well under the limit, so that a queue which hovers there does not raise alarm after alarm.
      end(subject);
    }
  }

  /** True once the alarm is up. */
  boolean raise(String subject, Priority priority, String text) {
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

  void end(String subject) {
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
      desk.accept(Arrivals.made(alarm, BedView.EMPTY, bench.clock(), bench.loop().nanos()));
      return true;
    } catch (LedgerException e) {
      return false;
    }
  }
}
