package org.alarmgate.simulator;

/** A scenario placed in time. Times are seconds from the first sample. */
record Episode(Scenario scenario, double from, double until) {
  /** A monitor needs a few good beats before it ends an alarm. */
  private static final double CLEARING_SECONDS = 2;

  static Episode alarmingAt(Scenario scenario, double alarmAt) {
    return new Episode(
        scenario,
        alarmAt - scenario.leadSeconds(),
        alarmAt + scenario.alarmSeconds() - CLEARING_SECONDS);
  }

  boolean covers(double time) {
    return time >= from && time < until;
  }

  /** 0 outside the episode and 1 inside, with ramps of the given length just inside its ends. */
  double depth(double time, double rampSeconds) {
    return Math.max(0, Math.min(1, Math.min(time - from, until - time) / rampSeconds));
  }
}
