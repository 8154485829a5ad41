package org.alarmgate.gateway.supervision;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.OwnAlarms;
import org.alarmgate.alarm.Priority;
import org.alarmgate.gateway.runtime.Problem;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.query.Undelivered;
import org.alarmgate.paging.PageText;

/** Reads from the ledger which alarms have been rejected, or have found no pager (S9, S12). */
public final class UndeliveredAlarms {
  private UndeliveredAlarms() {}

  /** None is about one of the gateway's own alarms, since that would have no end. */
  public static List<Problem> find(Ledger ledger, Instant now) {
    Undelivered undelivered = new Undelivered(ledger);
    List<Problem> problems = new ArrayList<>();
    for (Undelivered.Rejected rejected : undelivered.rejected()) {
      String name = rejected.destination();
      AlarmMessage first = rejected.first();
      if (!rejected.isPager()) {
        problems.add(
            new Problem(
                name, Priority.LOW, name + " rejects a message; see the parked messages", ""));
      } else if (!OwnAlarms.isOwn(first.alarm())) {
        problems.add(
            new Problem(
                name + "/" + first.alarmId(),
                priority(first),
                name + " rejects an alarm, which is parked if that goes on",
                describe(first)));
      }
    }
    for (AlarmMessage first : undelivered.unrouted(now)) {
      if (!OwnAlarms.isOwn(first.alarm())) {
        problems.add(
            new Problem(
                "/" + first.alarmId(),
                priority(first),
                "an alarm reached no pager, since every route dropped it",
                describe(first)));
      }
    }
    return problems;
  }

  /** Someone must go to the bed in its place. */
  private static Priority priority(AlarmMessage first) {
    return !first.readable() || first.alarm().priority() == Priority.HIGH
        ? Priority.HIGH
        : Priority.MEDIUM;
  }

  /** Without the monitor's own text, which may be what the receiver rejects. */
  private static String describe(AlarmMessage first) {
    return (PageText.place(first.alarm().origin().bed()) + " " + first.alarm().kind()).strip();
  }
}
