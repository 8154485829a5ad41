package org.alarmgate.limits;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;

/**
 * A bed's numerics of the last five minutes, at most one a second, on the monitor's clock.
 *
 * @param byCode by MDC number, in the unit that the monitor's alarms use. The series are not
 *     copied, so they must not change while a rule reads them.
 */
public record Readings(Map<Integer, NavigableMap<Instant, Double>> byCode) {
  public static final Readings NONE = new Readings(Map.of());

  public Readings {
    byCode = Map.copyOf(byCode);
  }

  /** The series of the first of these codes that has one; empty if none has. */
  NavigableMap<Instant, Double> first(List<Integer> codes) {
    for (int code : codes) {
      NavigableMap<Instant, Double> series = byCode.get(code);
      if (series != null && !series.isEmpty()) {
        return series;
      }
    }
    return Collections.emptyNavigableMap();
  }
}
