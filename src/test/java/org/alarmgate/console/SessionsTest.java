package org.alarmgate.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.sql.LedgerException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sessions and the throttle, on a clock that the test moves. */
class SessionsTest {
  private Instant now = Instant.EPOCH;
  private final Clock clock = ((InstantSource) () -> now).withZone(ZoneOffset.UTC);
  @TempDir Path folder;
  private Ledger ledger;
  private boolean failing;
  private Sessions sessions;
  private String id;

  @BeforeEach
  void open() {
    ledger = Ledger.open(folder);
    sessions = restarted();
    id = sessions.open(new User("tester", Role.VIEWER), "").id();
  }

  @AfterEach
  void close() {
    ledger.close();
  }

  private Sessions restarted() {
    return new Sessions(
        clock,
        () -> {
          if (failing) {
            throw new LedgerException("full", new IOException());
          }
          return ledger.sessions();
        });
  }

  @Test
  void sessionIsKnownToAnotherRunUntilEitherClosesIt() {
    now = now.plus(Sessions.IDLE);
    Sessions other = restarted();
    assertThat(other.find(id, true)).isPresent();
    now = now.plus(Sessions.IDLE);
    assertThat(sessions.find(id, false)).isPresent();
    other.close(id);
    assertThat(sessions.find(id, true)).isEmpty();
  }

  @Test
  void displayStaysSignedInWhileItIsUsed() {
    String display = sessions.open(new User("wall", Role.DISPLAY), "").id();
    for (int week = 0; week < 60; week++) {
      now = now.plus(Sessions.DISPLAY_IDLE);
      assertThat(restarted().find(display, true)).isPresent();
    }
    now = now.plus(Sessions.DISPLAY_IDLE).plusSeconds(1);
    assertThat(sessions.find(display, true)).isEmpty();
  }

  @Test
  void memoryStandsInForALedgerThatFailsAndTellsItLater() {
    failing = true;
    String during = sessions.open(new User("tester", Role.REVIEWER), "").id();
    assertThat(List.of(sessions.find(id, true), sessions.find(during, true)))
        .allMatch(Optional::isPresent);
    sessions.close(id);

    failing = false;
    now = now.plusSeconds(60);
    assertThat(sessions.find(id, true)).isEmpty();
    assertThat(restarted().find(during, true)).isPresent();
  }

  @Test
  void heartbeatDoesNotKeepAnIdleSessionAlive() {
    now = now.plus(Sessions.IDLE);
    assertThat(sessions.find(id, false)).isPresent();
    now = now.plusSeconds(1);
    assertThat(sessions.find(id, true)).isEmpty();
  }

  @Test
  void sessionInUseLastsOneShift() {
    while (now.isBefore(Instant.EPOCH.plus(Sessions.LIFE))) {
      now = now.plus(Sessions.IDLE);
      assertThat(sessions.find(id, true)).isPresent();
    }
    now = now.plusSeconds(1);
    assertThat(sessions.find(id, true)).isEmpty();
  }

  @Test
  void throttledNameGetsOneTryAfterEachPauseAndSlowsNoOther() {
    Throttle throttle = new Throttle(clock);
    assertThat(IntStream.range(0, 9).filter(i -> throttle.allows("a")).count())
        .isEqualTo(Throttle.FREE_TRIES);
    assertThat(throttle.allows("b")).isTrue();
    now = now.plus(Throttle.PAUSE);
    assertThat(List.of(throttle.allows("a"), throttle.allows("a"))).containsExactly(true, false);
  }

  @Test
  void unsetTokenMatchesNothing() {
    assertThat(Secrets.matches("", "")).isFalse();
  }
}
