package org.alarmgate.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ClusterClockTest {
  private final AtomicLong millis = new AtomicLong(-5000);
  private final ClusterClock clock = new ClusterClock(() -> millis.get() * 1_000_000, 1_000_000);

  @Test
  void followsTheDatabaseButIsNotMovedByASlowAnswer() {
    clock.follow(() -> 9_000_000);
    assertThat(clock.millis()).isCloseTo(9_000_000, within(1L));

    clock.follow(
        () -> {
          millis.addAndGet(3000);
          return 9_000_010;
        });

    assertThat(clock.millis()).isCloseTo(9_003_000, within(1L));
  }

  @Test
  void s4_envelopeFromTheFutureCountsFromNow() {
    assertThat(clock.nanosOf(2_000_000)).isEqualTo(-5_000_000_000L);
    assertThat(clock.nanosOf(999_000)).isEqualTo(-6_000_000_000L);
  }

  @Test
  void pauseRunsNoTimeoutOutAndCastsDoubtOnWhatIsReadSoonAfter() {
    run(1000);
    millis.addAndGet(60_000);

    assertThat(clock.earliest()).isEqualTo(1_001_000);
    assertThat(clock.awake()).isEqualTo(1000);
    run(9000);
    assertThat(clock.earliest()).isEqualTo(1_001_000);
    run(1000);
    assertThat(clock.earliest()).isEqualTo(clock.millis());
  }

  private void run(int time) {
    for (int done = 0; done < time; done += 200) {
      millis.addAndGet(200);
      var unused = clock.awake();
    }
  }
}
