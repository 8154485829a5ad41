package org.alarmgate.fhir.intake;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.fhir.Element;

/**
 * What was read from one body, entry by entry.
 *
 * @param type of the outermost resource; empty unless there is exactly one and it was parsed
 * @param bundleType such as {@code transaction}; empty for other resources
 * @param entries of the outermost Bundle, or the resource itself
 * @param alarmResources the resource of each alarm, in their order; empty if the body is broken
 */
record ReadResult(
    String type, String bundleType, List<Entry> entries, List<Element> alarmResources) {
  /** One resource with all that is inside it. The type and id may be empty. */
  record Entry(String type, String id, boolean isUpdate, List<Item> items, Optional<Fault> fault) {
    boolean hasAlarm() {
      return items.stream().anyMatch(ReadResult::isAlarm);
    }
  }

  /** Signal comes first, so that it is in the bed's history when an alarm is judged. */
  Decoded decoded() {
    return new Decoded(
        entries.stream()
            .flatMap(entry -> entry.items().stream())
            .sorted(Comparator.comparing(ReadResult::isAlarm))
            .toList(),
        entries.stream().flatMap(entry -> entry.fault().stream()).findFirst());
  }

  boolean hasAlarm() {
    return entries.stream().anyMatch(Entry::hasAlarm);
  }

  static boolean isAlarm(Item item) {
    return item instanceof Item.AlarmReport || item instanceof Item.UnreadableAlarm;
  }
}
