package org.alarmgate.feed;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Alarm;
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
   * @param doubt why this alarm may be neither scored nor held, if so (S2)
   */
  record AlarmReport(
      Alarm alarm, Optional<Instant> sentAt, List<WaveBlock> attached, Optional<String> doubt)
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

  /** A well-formed message of a type that the gateway has no use for. */
  record Unrecognised(Origin origin, String type) implements Item {}
}
