package org.alarmgate.alarm;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Optional;
import java.util.UUID;

/**
 * An alarm as it stands after one of its messages: all that a destination is told.
 *
 * @param alarmId the gateway's id for the alarm, the same through its whole life
 * @param sequence counts the alarm's messages from 1
 * @param onset when the alarm began: the monitor's time, or the arrival where it gave none
 * @param end when it was over, likewise; empty while it lasts
 * @param held how long the alarm was held; zero when it was not
 * @param decidedAt on the gateway's clock
 * @param motion what the bed's camera saw at the alarm; empty without a working one
 */
public record Outcome(
    UUID alarmId,
    int sequence,
    Alarm alarm,
    OffsetDateTime onset,
    Optional<OffsetDateTime> end,
    Assessment assessment,
    Action action,
    Duration held,
    Instant decidedAt,
    Optional<Motion> motion) {
  /** With no camera. */
  public Outcome(
      UUID alarmId,
      int sequence,
      Alarm alarm,
      OffsetDateTime onset,
      Optional<OffsetDateTime> end,
      Assessment assessment,
      Action action,
      Duration held,
      Instant decidedAt) {
    this(
        alarmId,
        sequence,
        alarm,
        onset,
        end,
        assessment,
        action,
        held,
        decidedAt,
        Optional.empty());
  }

  /** The same, with another name for its bed. */
  public Outcome in(Bed bed) {
    Origin origin = alarm.origin();
    return new Outcome(
        alarmId,
        sequence,
        alarm.with(
            new Origin(origin.sender(), origin.device(), bed, origin.patient()), alarm.source()),
        onset,
        end,
        assessment,
        action,
        held,
        decidedAt,
        motion);
  }
}
