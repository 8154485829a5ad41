package org.alarmgate.gateway.runtime;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.alarmgate.alarm.Priority;

/** The faults of this process that its parts have lately run into. Thread-safe. */
public final class LocalProblems {
  /** A fault counts as over once it has not recurred for this long. */
  private static final Duration QUIET = Duration.ofSeconds(30);

  private record Reported(Problem problem, long nanos, boolean lasts) {}

  private final Map<String, Reported> reported = new ConcurrentHashMap<>();
  private final LongSupplier nanos;

  public LocalProblems(LongSupplier nanos) {
    this.nanos = nanos;
  }

  public void report(String subject, Priority priority, String text) {
    reported.put(
        subject, new Reported(new Problem(subject, priority, text, ""), nanos.getAsLong(), false));
  }

  /** For a fault whose end is known. */
  public void reportUntilResolved(String subject, Priority priority, String text) {
    reported.put(
        subject, new Reported(new Problem(subject, priority, text, ""), nanos.getAsLong(), true));
  }

  public void resolve(String subject) {
    reported.remove(subject);
  }

  public List<Problem> current() {
    long now = nanos.getAsLong();
    reported.values().removeIf(each -> !each.lasts() && now - each.nanos() > QUIET.toNanos());
    return reported.values().stream().map(Reported::problem).toList();
  }
}
