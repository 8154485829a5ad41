package org.alarmgate.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Sessions and the throttle, on a clock that the test moves. */
class SessionsTest {
  private Instant now = Instant.EPOCH;
  private final Clock clock = ((InstantSource) () -> now).withZone(ZoneOffset.UTC);
  private final Sessions sessions = new Sessions(clock);
  private final String id = sessions.open(new User("tester", Role.VIEWER), () -> true).id();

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
