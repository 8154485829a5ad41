package org.alarmgate.simulator;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * What goes on right now at each bed of the {@link SimulatedWard}. It can be asked before the ward
 * opens, when every bed is still, and from any thread.
 */
public final class Scenes {
  private final Clock clock;
  private volatile Optional<Instant> opened = Optional.empty();

  public Scenes(Clock clock) {
    this.clock = clock;
  }

  /** Marks the ward's first alarm, which its timetable counts from. */
  void open() {
    opened = Optional.of(clock.instant());
  }

  /** By PV1-3.3, such as {@code 4}. An empty or unknown bed is still. */
  public Scene at(String bed) {
    return opened
        .map(start -> SimulatedWard.scene(bed, Duration.between(start, clock.instant())))
        .orElse(Scene.STILL);
  }
}
