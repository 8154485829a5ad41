package org.alarmgate.console;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.alarmgate.gateway.Operations;
import org.alarmgate.ledger.AuditTrail;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.sql.LedgerException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes the audit trail. Thread-safe. */
final class Audit {
  private static final Logger LOG = LoggerFactory.getLogger(Audit.class);

  /** A list that a page keeps fresh is recorded this often, and not each second. */
  private static final Duration REPEAT = Duration.ofMinutes(10);

  private final Supplier<Operations> operations;
  private final Clock clock;
  private final Map<List<String>, Instant> listed = new ConcurrentHashMap<>();

  Audit(Supplier<Operations> operations, Clock clock) {
    this.operations = operations;
    this.clock = clock;
  }

  /** Called first: what cannot be recorded is neither shown nor done. */
  void record(String who, String action, String subject, String detail) {
    operations.get().ledger().audit().add(entry(who, action, subject, detail));
  }

  /** For what must work with a full disk too: signing in, the board, and releasing an alarm. */
  void tryRecord(String who, String action, String subject, String detail) {
    try {
      record(who, action, subject, detail);
    } catch (LedgerException e) {
      LOG.error("Could not audit a {}: {}", action, e.getMessage());
    }
  }

  /** Whether a look at a list is the first of its sort for a while. */
  boolean isNew(String who, String action) {
    Instant now = clock.instant();
    listed.values().removeIf(at -> now.isAfter(at.plus(REPEAT)));
    return listed.putIfAbsent(List.of(who, action), now) == null;
  }

  AuditTrail.Entry entry(String who, String action, String subject, String detail) {
    return new AuditTrail.Entry(clock.instant(), who, action, subject, detail);
  }

  /**
   * The command that edits users cannot write to a running gateway's ledger, so it is done here.
   */
  synchronized void noteUsers(List<User> users) {
    String now =
        users.stream()
            .map(user -> user.name() + " (" + user.role() + ")")
            .collect(Collectors.joining(", "));
    try (Ledger reader = operations.get().reader()) {
      String known =
          reader.audit().list("", "users", Long.MAX_VALUE, 1).stream()
              .map(last -> last.entry().detail())
              .findFirst()
              .orElse("");
      if (!known.equals(now)) {
        tryRecord("(command line)", "change-users", "users", now);
      }
    } catch (LedgerException e) {
      LOG.error("Could not audit the users: {}", e.getMessage());
    }
  }
}
