package org.alarmgate.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.SQLException;
import java.util.UUID;
import java.util.regex.Pattern;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.ledger.sql.Database;

/**
 * What an alarm can be found by: its patient, and its messages' control ids. Called inside a
 * transaction.
 */
public final class AlarmKeys {
  /** The ids of a patient's alarms, with the identifier as its parameter. */
  public static final String OF_PATIENT =
      "SELECT alarm_id FROM alarm_key WHERE sequence = 0 AND value = lower(?)";

  /** Likewise, of those with a message that had a control id, coming in or going out. */
  public static final String OF_CONTROL_ID =
      "SELECT alarm_id FROM alarm_key WHERE sequence > 0 AND value = ?";

  private static final int MAX_LENGTH = 200;
  private static final int MAX_HEADER_BYTES = 1000;

  private AlarmKeys() {}

  static void add(Database database, AlarmMessage message) throws SQLException {
    for (PatientId id : message.alarm().origin().patient().identifiers()) {
      database.update(
          "INSERT INTO alarm_key VALUES (?, 0, lower(?)) ON CONFLICT DO NOTHING",
          message.alarmId(),
          cut(id.value()));
    }
    add(database, message.alarmId(), message.sequence(), message.message());
  }

  /** Does nothing for bytes that are not HL7, or of a message that is not stored. */
  static void add(Database database, UUID alarmId, int sequence, byte[] message)
      throws SQLException {
    String id = controlId(message);
    if (!id.isEmpty()) {
      database.update(
          "INSERT INTO alarm_key SELECT alarm_id, sequence, ? FROM report WHERE alarm_id = ? AND sequence = ? ON CONFLICT DO NOTHING",
          id,
          alarmId,
          sequence);
    }
  }

  /** MSH-10 as it is written; empty if there is none. */
  public static String controlId(byte[] message) {
    String header =
        new String(message, 0, Math.min(message.length, MAX_HEADER_BYTES), UTF_8)
            .strip()
            .lines()
            .findFirst()
            .orElse("");
    String[] fields =
        header.startsWith("MSH") && header.length() > 3
            ? header.split(Pattern.quote(header.substring(3, 4)), 11)
            : new String[0];
    return fields.length < 10 ? "" : cut(fields[9]);
  }

  private static String cut(String value) {
    return value.substring(0, Math.min(value.length(), MAX_LENGTH));
  }
}
