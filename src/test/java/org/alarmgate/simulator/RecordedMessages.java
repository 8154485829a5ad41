package org.alarmgate.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.hl7.encode.Pcd04Writer;
import org.alarmgate.testing.Hl7;
import org.alarmgate.wfdb.RecordFile;
import org.alarmgate.wfdb.Recording;

/**
 * A Challenge record as a monitor's HL7 messages: the two minutes of signal that the model reads,
 * and the alarm.
 */
public final class RecordedMessages {
  private static final Duration ALARM = Duration.ofMinutes(5);

  private RecordedMessages() {}

  /** Each message has this many blocks of one second. */
  public static List<byte[]> of(Path record, String bed, int blocks) {
    Recording recording = RecordFile.find(record).get(0).read();
    Origin origin = new Origin("TEST", "", new Bed("ICU", "", bed, ""), new Patient(bed, "TEST"));
    Kind kind = recording.kind().orElseThrow();
    OffsetDateTime start = Hl7.T0.atOffset(ZoneOffset.UTC);
    Pcd01Writer writer =
        new Pcd01Writer(Stay.recorded(origin, recording, kind, ALARM, Optional.empty()), start);
    List<byte[]> messages = new ArrayList<>();
    StringBuilder message = new StringBuilder();
    for (int second = 181; second <= ALARM.toSeconds(); second++) {
      String block = new String(writer.waveforms(second, "W" + second).orElseThrow(), UTF_8);
      message.append(message.isEmpty() ? block : block.substring(block.indexOf("OBR|")));
      if (second % blocks == 0) {
        messages.add(Hl7.bytes(message.toString()));
        message.setLength(0);
      }
    }
    Alarm alarm =
        new Alarm(
            origin,
            new AlarmId("A", false, ""),
            kind,
            Mdc.event(kind),
            "",
            Measurement.NONE,
            Priority.HIGH,
            Phase.START,
            AlarmState.ACTIVE,
            Optional.of(start.plus(ALARM)));
    messages.add(Pcd04Writer.write(alarm, "A", start.plus(ALARM)));
    return messages;
  }
}
