package org.alarmgate.console;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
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

  private volatile Instant sweptAt = Instant.MIN;

  Audit(Supplier<Operations> operations, Clock clock) {
    this.operations = operations;
    this.clock = clock;
  }

  /** Called first: what cannot be recorded is neither shown nor done. */
  void record(String who, String action, String subject, String detail) {
    record(who, action, subject, detail, List.of());
  }

  /** Likewise, for a list or an export that shows alarms. */
  void record(String who, String action, String subject, String detail, Collection<UUID> shown) {
    operations.get().ledger().audit().add(entry(who, action, subject, detail), shown);
  }

  /** For what a page keeps fresh: only what it has not shown this user for a while is recorded. */
  void recordUnseen(String who, String action, String subject, Collection<UUID> shown) {
    List<UUID> unseen = shown.stream().distinct().filter(id -> isNew(who, action + id)).toList();
    if (!unseen.isEmpty()) {
      try {
        record(who, action, subject, "", unseen);
      } catch (LedgerException e) {
        LOG.error("Could not audit a {}: {}", action, e.getMessage());
      }
    }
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
    if (now.isAfter(sweptAt.plusSeconds(1))) {
      sweptAt = now;
      listed.values().removeIf(at -> now.isAfter(at.plus(REPEAT)));
    }
    return listed.putIfAbsent(List.of(who, action), now) == null;
  }

  AuditTrail.Entry entry(String who, String action, String subject, String detail) {
    return new AuditTrail.Entry(clock.instant(), who, action, subject, detail);
  }

  /** Records the list of users when it has changed, which also shows an edit by hand. */
  synchronized void noteUsers(Accounts accounts) {
    operations.get().catchUp();
    String now =
        accounts.read().accounts().values().stream()
            .map(Accounts.Account::user)
            .map(user -> user.name() + " (" + user.role() + ")")
            .collect(Collectors.joining(", "));
    try (Ledger reader = operations.get().reader()) {
      String known =
          reader.audit().last("users", "change-users").map(AuditTrail.Entry::detail).orElse("");
      if (!known.equals(now)) {
        tryRecord("(command line)", "change-users", "users", now);
      }
    } catch (LedgerException e) {
      LOG.error("Could not audit the users: {}", e.getMessage());
    }
  }
}
