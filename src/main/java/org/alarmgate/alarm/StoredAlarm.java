package org.alarmgate.alarm;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * An alarm as a restart finds it.
 *
 * @param outcome after its last decided message
 * @param undecided its later messages, in order
 * @param holdBegun whether the policy had begun to hold it
 */
public record StoredAlarm(
    AlarmMessage first,
    AlarmMessage latest,
    Optional<Outcome> outcome,
    List<AlarmMessage> undecided,
    boolean holdBegun) {
  /** Where a restart finds them. */
  @FunctionalInterface
  public interface Source {
    /**
     * Oldest first: every alarm with an undecided message, those with a message since {@code
     * recent}, and those with no end and a message since {@code open}.
     */
    List<StoredAlarm> unfinished(Instant recent, Instant open);
  }
}
