package org.alarmgate.simulator;

/** A scenario placed in time. Times are seconds from the first sample. */
record Episode(Script scenario, double from, double until) {
  /** A monitor needs a few good beats before it ends an alarm. */
  private static final double CLEARING_SECONDS = 2;

  /** Staff are at the bed for this long before and after what they do shows in the signal. */
  private static final double AT_THE_BED_SECONDS = 4;

  static Episode alarmingAt(Script scenario, double alarmAt) {
    return new Episode(
        scenario,
        alarmAt - scenario.leadSeconds(),
        alarmAt + scenario.alarmSeconds() - CLEARING_SECONDS);
  }

  Scene scene(double time) {
    double margin = scenario.scene() == Scene.STAFF_HANDLING ? AT_THE_BED_SECONDS : 0;
    return time >= from - margin && time < until + margin ? scenario.scene() : Scene.STILL;
  }

  /** As {@link #depth(double, double)} for one script, and always 0 in any other. */
  double depth(Script script, double time, double inSeconds, double outSeconds) {
    double depth = Math.min((time - from) / inSeconds, (until - time) / outSeconds);
    return scenario == script ? Math.max(0, Math.min(1, depth)) : 0;
  }

  boolean covers(double time) {
    return time >= from && time < until;
  }

  /** 0 outside the episode and 1 inside, with ramps of the given length just inside its ends. */
  double depth(double time, double rampSeconds) {
    return Math.max(0, Math.min(1, Math.min(time - from, until - time) / rampSeconds));
  }
}
