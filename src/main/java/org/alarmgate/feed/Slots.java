package org.alarmgate.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.zip.CRC32;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;

/**
 * Spreads beds over the shards of a cluster. All that may bear on one alarm has the same key, so a
 * bed's facility and sender are no part of it. Ledgers store slots: this must never change.
 */
public final class Slots {
  private Slots() {}

  /**
   * The bed, or else the patient. What names neither, such as the gateway's own alarms, has the
   * empty key.
   */
  public static String key(Bed bed, Patient patient) {
    return bed.isKnown() ? bed.unit() + "^" + bed.room() + "^" + bed.bed() : patient.id();
  }

  public static String key(Origin origin) {
    return key(origin.bed(), origin.patient());
  }

  /** Never negative, and 0 for the empty key. */
  public static int of(String key) {
    CRC32 hash = new CRC32();
    hash.update(key.getBytes(UTF_8));
    return (int) (hash.getValue() >>> 1);
  }

  public static int of(Origin origin) {
    return of(key(origin));
  }
}
