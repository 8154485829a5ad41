package org.alarmgate.feed;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.alarmgate.alarm.Bed;

/**
 * How a dialect finds the bed.
 *
 * @param fields where the unit, room and bed are, by those words, in place of PV1-3's own
 *     components
 * @param pattern splits a PV1-3 that is one string, by its groups unit, room and bed
 * @param unit for a bed that has none
 * @param byAddress for a message with no bed, by its sender's IP address
 */
public record BedRules(
    Map<String, FieldPath> fields,
    Optional<Pattern> pattern,
    String unit,
    Map<String, Bed> byAddress) {
  public static final BedRules NONE = new BedRules(Map.of(), Optional.empty(), "", Map.of());

  public Bed apply(Bed written, String address) {
    Bed bed =
        pattern
            .flatMap(p -> Groups.match(p, written.toString()))
            .map(found -> split(found, written))
            .orElse(written);
    if (!bed.isKnown()) {
      return byAddress.getOrDefault(address, bed);
    }
    return bed.unit().isEmpty() ? new Bed(unit, bed.room(), bed.bed(), bed.facility()) : bed;
  }

  private static Bed split(Groups found, Bed written) {
    return new Bed(found.get("unit"), found.get("room"), found.get("bed"), written.facility());
  }
}
