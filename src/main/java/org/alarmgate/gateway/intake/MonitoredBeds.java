package org.alarmgate.gateway.intake;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.alarmgate.alarm.Bed;

/** The beds from which a monitor has sent anything lately. Thread-safe. */
public final class MonitoredBeds {
  private static final int MAX_BEDS = 20_000;

  private final Set<Bed> heard = ConcurrentHashMap.newKeySet();

  void note(Bed bed) {
    if (bed.isKnown() && !heard.contains(bed) && heard.size() < MAX_BEDS) {
      heard.add(bed);
    }
  }

  /** Those since the last call. */
  public List<Bed> drain() {
    List<Bed> all = List.copyOf(heard);
    all.forEach(heard::remove);
    return all;
  }
}
