package org.alarmgate.feed;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.signal.WaveBlock;

/** One thing read from a message. */
public sealed interface Item {
  Origin origin();

  /**
   * A message about an alarm.
   *
   * @param sentAt when the message was made, on the monitor's clock
   * @param attached waveforms that came inside the message
   * @param unscoredReason why this alarm may be neither scored nor held, if so (S2)
   */
  record AlarmReport(
      Alarm alarm,
      Optional<Instant> sentAt,
      List<WaveBlock> attached,
      Optional<String> unscoredReason)
      implements Item {
    @Override
    public Origin origin() {
      return alarm.origin();
    }
  }

  /** A message that says it is an alarm and cannot be understood. It goes on as it came (S2). */
  record UnreadableAlarm(Origin origin) implements Item {}

  /**
   * A monitor testing its link. It pages nobody.
   *
   * @param stopping the monitor announces a planned stop
   */
  record KeepAlive(Origin origin, boolean stopping) implements Item {}

  /** A block of one streamed waveform. */
  record Wave(Origin origin, WaveBlock block) implements Item {}

  /** One numeric reading. */
  record Numeric(Origin origin, Measurement measurement, Optional<OffsetDateTime> time)
      implements Item {}

  /**
   * Every alarm that a monitor now shows, from one that reports no starts and ends.
   *
   * @param list tells apart the lists of a monitor that has several
   * @param alarms each with its row's identity as the branch of its id
   */
  record Screen(Origin origin, String list, Optional<OffsetDateTime> time, List<Alarm> alarms)
      implements Item {}

  /**
   * The hospital's word that a patient has come to the origin's bed, or has left it.
   *
   * @param from the bed of before a transfer, if it is given
   */
  record Movement(Origin origin, boolean leaves, Bed from) implements Item {}

  /**
   * A code that neither the standard nor the sender's dialect explains.
   *
   * @param what {@code alarm}, {@code channel} or {@code numeric}
   */
  record Unmapped(Origin origin, String what, String code) implements Item {}

  /** A well-formed message of a type that the gateway has no use for. */
  record Unrecognised(Origin origin, String type) implements Item {}
}
