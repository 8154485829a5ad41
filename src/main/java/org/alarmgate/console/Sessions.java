package org.alarmgate.console;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Words;
import org.alarmgate.ledger.StoredSessions;
import org.alarmgate.ledger.sql.LedgerException;

/**
 * Who is signed in. The ledger says, so that a session outlives a restart and works on any node.
 * While the ledger fails, memory stands in: the board and Release must still work. Thread-safe.
 */
final class Sessions {
  /** One long shift. */
  static final Duration LIFE = Duration.ofHours(13);

  static final Duration IDLE = Duration.ofMinutes(30);

  /** A display's session has no other end. */
  static final Duration DISPLAY_IDLE = Duration.ofDays(7);

  /** A session's last use is written this often. */
  private static final Duration USE_PERIOD = Duration.ofMinutes(1);

  /** After a failure, no request waits for the ledger for this long. */
  private static final Duration PAUSE = Duration.ofSeconds(15);

  private static final int MAX_IN_MEMORY = 10_000;

  /**
   * One sign-in.
   *
   * @param id the cookie's value
   * @param csrf what the page must send with each change
   * @param credential what it was opened with
   */
  record Session(String id, String csrf, User user, String credential) {}

  private final Clock clock;
  private final Supplier<StoredSessions> store;
  private final Map<String, StoredSessions.Row> memory = new ConcurrentHashMap<>();

  /** The sessions that were opened, or closed, while the ledger could not be told. */
  private final Set<String> unstored = ConcurrentHashMap.newKeySet();

  private volatile Instant pausedUntil = Instant.MIN;

  Sessions(Clock clock, Supplier<StoredSessions> store) {
    this.clock = clock;
    this.store = store;
  }

  Session open(User user, String credential) {
    Instant now = clock.instant();
    Session session = new Session(Secrets.fresh(), Secrets.fresh(), user, credential);
    StoredSessions.Row row =
        new StoredSessions.Row(
            Secrets.digest(session.id()),
            session.csrf(),
            user.name(),
            user.roles().stream().map(Role::toString).sorted().collect(Collectors.joining(",")),
            credential,
            now,
            now);
    memory.values().removeIf(this::isOver);
    memory.values().stream()
        .sorted(Comparator.comparing(StoredSessions.Row::used))
        .limit(Math.max(0, memory.size() - MAX_IN_MEMORY))
        .forEach(oldest -> memory.remove(oldest.digest()));
    memory.put(row.digest(), row);
    unstored.add(row.digest());
    tryStore(stored -> stored.removeUnusedSince(now.minus(DISPLAY_IDLE)));
    return session;
  }

  /**
   * {@code active} is false for what a page asks by itself, which must not keep a session alive.
   */
  Optional<Session> find(String id, boolean active) {
    if (id.isEmpty()) {
      return Optional.empty();
    }
    String digest = Secrets.digest(id);
    tryStore(
        stored ->
            stored
                .find(digest)
                .ifPresentOrElse(
                    row ->
                        memory.merge(
                            digest,
                            row,
                            BinaryOperator.maxBy(Comparator.comparing(StoredSessions.Row::used))),
                    () -> memory.remove(digest)));
    StoredSessions.Row row = memory.get(digest);
    if (row == null || isOver(row)) {

      return Optional.empty();
    }
    Instant now = clock.instant();
    if (active) {
      memory.replace(digest, row.usedAt(now));
      if (now.toEpochMilli() / USE_PERIOD.toMillis()
          != row.used().toEpochMilli() / USE_PERIOD.toMillis()) {
        tryStore(stored -> stored.use(digest, now));
      }
    }
    return Optional.of(new Session(id, row.csrf(), user(row), row.credential()));
  }

  void close(String id) {
    if (!id.isEmpty()) {
      memory.remove(Secrets.digest(id));
      unstored.add(Secrets.digest(id));
      tryStore(stored -> {});
    }
  }

  /** Tells the ledger first what it has missed. */
  private void tryStore(Consumer<StoredSessions> work) {
    if (clock.instant().isBefore(pausedUntil)) {
      return;
    }
    try {
      StoredSessions stored = store.get();
      for (String digest : List.copyOf(unstored)) {
        Optional.ofNullable(memory.get(digest))
            .ifPresentOrElse(stored::add, () -> stored.remove(digest));
        unstored.remove(digest);
      }
      work.accept(stored);

    } catch (LedgerException e) {
      pausedUntil = clock.instant().plus(PAUSE);
    }
  }

  private boolean isOver(StoredSessions.Row row) {
    Instant now = clock.instant();
    return user(row).role() == Role.DISPLAY
        ? now.isAfter(row.used().plus(DISPLAY_IDLE))
        : now.isAfter(row.used().plus(IDLE)) || now.isAfter(row.began().plus(LIFE));
  }

  private static User user(StoredSessions.Row row) {
    return new User(
        row.who(),
        Arrays.stream(row.roles().split(",", -1))
            .map(word -> Words.parse(Role.class, word).orElse(Role.DISPLAY))
            .collect(Collectors.toSet()));
  }
}
