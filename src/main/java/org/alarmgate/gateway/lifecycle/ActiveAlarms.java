package org.alarmgate.gateway.lifecycle;

import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Stream;

/**
 * The alarms that have not ended, in bounded memory.
 *
 * @param shown the held ones, then by priority, then the newest; at most {@link #MAX_SHOWN}
 * @param total counts those that are left out too
 */
public record ActiveAlarms(List<ActiveAlarm> shown, long total) {
  public static final int MAX_SHOWN = 2000;

  private static final Comparator<ActiveAlarm> ORDER =
      Comparator.<ActiveAlarm, Boolean>comparing(alarm -> alarm.holdLeft().isEmpty())
          .thenComparing(alarm -> alarm.alarm().priority(), Comparator.reverseOrder())
          .thenComparing(ActiveAlarm::age);

  /** {@code leftOut} are known to exist, but are not among {@code alarms}. */
  public static ActiveAlarms of(Stream<ActiveAlarm> alarms, long leftOut) {
    Queue<ActiveAlarm> kept = new PriorityQueue<>(ORDER.reversed());
    long total = leftOut;
    for (Iterator<ActiveAlarm> each = alarms.iterator(); each.hasNext(); total++) {
      kept.add(each.next());
      if (kept.size() > MAX_SHOWN) {
        kept.remove();
      }
    }
    return new ActiveAlarms(kept.stream().sorted(ORDER).toList(), total);
  }

  public static ActiveAlarms merge(List<ActiveAlarms> parts) {
    return of(
        parts.stream().flatMap(part -> part.shown().stream()),
        parts.stream().mapToLong(ActiveAlarms::leftOut).sum());
  }

  public long leftOut() {
    return total - shown.size();
  }
}
