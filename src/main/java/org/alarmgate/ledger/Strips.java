package org.alarmgate.ledger;

import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.alarmgate.alarm.Words;
import org.alarmgate.ledger.sql.Database;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Waveform;

/** The waveform strip kept with an alarm. Called inside a transaction. */
final class Strips {
  private Strips() {}

  static void write(Database database, UUID alarmId, List<Waveform> strip) throws SQLException {
    for (int position = 0; position < strip.size(); position++) {
      Waveform wave = strip.get(position);
      ByteBuffer samples = ByteBuffer.allocate(Float.BYTES * wave.samples().length);
      samples.asFloatBuffer().put(wave.samples());
      database.update(
          "INSERT INTO strip (alarm_id, position, type, name, start, rate_hz, samples) VALUES (?, ?, ?, ?, ?, ?, ?)",
          alarmId,
          position,
          Words.of(wave.channel().type()),
          wave.channel().name(),
          wave.start().toString(),
          wave.rateHz(),
          samples.array());
    }
  }

  static List<Waveform> read(Database database, UUID alarmId) throws SQLException {
    return database.query(
        "SELECT type, name, start, rate_hz, samples FROM strip WHERE alarm_id = ? ORDER BY position",
        row -> {
          byte[] bytes = row.getBytes("samples");
          float[] samples = new float[bytes.length / Float.BYTES];
          ByteBuffer.wrap(bytes).asFloatBuffer().get(samples);
          Channel channel =
              new Channel(
                  AlarmJson.word(Channel.Type.class, row.getString("type")), row.getString("name"));
          return new Waveform(
              channel, Instant.parse(row.getString("start")), row.getDouble("rate_hz"), samples);
        },
        alarmId);
  }
}
