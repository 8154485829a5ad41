package org.alarmgate.console;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Who is signed in. In memory, so a restart signs everyone out. Thread-safe. */
final class Sessions {
  /** One long shift. */
  static final Duration LIFE = Duration.ofHours(13);

  static final Duration IDLE = Duration.ofMinutes(30);
  private static final int MAX_SESSIONS = 10_000;

  /**
   * One sign-in.
   *
   * @param id the cookie's value
   * @param csrf what the page must send with each change
   * @param valid false once a local user has been removed or changed
   */
  record Session(String id, String csrf, User user, Instant began, BooleanSupplier valid) {}

  private record Use(Session session, Instant last) {}

  private final Clock clock;
  private final Map<String, Use> byDigest = new LinkedHashMap<>();

  Sessions(Clock clock) {
    this.clock = clock;
  }

  synchronized Session open(User user, BooleanSupplier valid) {
    byDigest.values().removeIf(this::isOver);
    if (byDigest.size() >= MAX_SESSIONS) {
      byDigest.remove(byDigest.keySet().iterator().next());
    }
    Session session = new Session(Secrets.fresh(), Secrets.fresh(), user, clock.instant(), valid);
    byDigest.put(Secrets.digest(session.id()), new Use(session, session.began()));
    return session;
  }

  /** {@code active} is false for a page's heartbeat, which must not keep a session alive. */
  synchronized Optional<Session> find(String id, boolean active) {
    Use use = byDigest.get(Secrets.digest(id));
    if (use == null || isOver(use) || !use.session().valid().getAsBoolean()) {
      close(id);
      return Optional.empty();
    }
    if (active) {
      byDigest.put(Secrets.digest(id), new Use(use.session(), clock.instant()));
    }
    return Optional.of(use.session());
  }

  synchronized void close(String id) {
    byDigest.remove(Secrets.digest(id));
  }

  private boolean isOver(Use use) {
    Instant now = clock.instant();
    return now.isAfter(use.last().plus(IDLE)) || now.isAfter(use.session().began().plus(LIFE));
  }
}
