package org.alarmgate.alarm;

import java.util.Optional;

/**
 * Proof that a receiver took a message (S13).
 *
 * @param sent what it was given, after any change by the route
 * @param answer what it said, which may hold patient data
 * @param unlinked for an alarm that an EHR has taken, but not into a patient's chart
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Receipt(byte[] sent, String answer, Optional<Unlinked> unlinked) {
  /**
   * Why an alarm refers to no Patient or no Encounter.
   *
   * @param cause in words that name nobody
   * @param key the same for all alarms that one lookup would link
   */
  public record Unlinked(String cause, String key) {}

  public Receipt(byte[] sent, String answer) {
    this(sent, answer, Optional.empty());
  }
}
