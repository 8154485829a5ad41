package org.alarmgate.conformance.check;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A map of bounded size that forgets what was put longest ago. */
final class Recent<V> {
  private final Map<Long, V> entries = new LinkedHashMap<>();
  private final int capacity;

  Recent(int capacity) {
    this.capacity = capacity;
  }

  Optional<V> get(long key) {
    return Optional.ofNullable(entries.get(key));
  }

  Optional<V> remove(long key) {
    return Optional.ofNullable(entries.remove(key));
  }

  /** Gives the value that had to make room, if any. */
  Optional<V> put(long key, V value) {
    entries.remove(key);
    entries.put(key, value);
    return entries.size() > capacity
        ? remove(entries.keySet().iterator().next())
        : Optional.empty();
  }

  /** Empties the map, oldest first. */
  List<V> drain() {
    List<V> values = List.copyOf(entries.values());
    entries.clear();
    return values;
  }
}
