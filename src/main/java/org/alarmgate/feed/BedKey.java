package org.alarmgate.feed;

import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;

/**
 * What tells one bed from another. "Bed 2" with no unit is only unique to its sender, and a message
 * with no bed is told by its device and patient.
 */
public record BedKey(Bed bed, String scope) {
  public static BedKey of(Origin origin) {
    Bed bed = origin.bed();
    if (!bed.isKnown()) {
      return new BedKey(bed, origin.sender() + "|" + origin.patient().id());
    }
    return new BedKey(bed, bed.unit().isEmpty() ? origin.sender() : "");
  }

  /** The scope may hold a patient's id (S11). */
  @Override
  public String toString() {
    return "BedKey";
  }
}
