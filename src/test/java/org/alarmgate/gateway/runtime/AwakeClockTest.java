package org.alarmgate.gateway.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class AwakeClockTest {
  @Test
  void s9_pauseOfTheProcessIsNoSilenceOfAFeed() {
    AtomicLong nanos = new AtomicLong();
    AwakeClock clock = new AwakeClock(nanos::get);
    long start = clock.nanos();

    nanos.addAndGet(Duration.ofMillis(100).toNanos());
    assertThat(Duration.ofNanos(clock.nanos() - start)).hasMillis(100);
    nanos.addAndGet(Duration.ofSeconds(62).toNanos());

    assertThat(Duration.ofNanos(clock.nanos() - start)).isLessThan(Duration.ofSeconds(5));
  }
}
