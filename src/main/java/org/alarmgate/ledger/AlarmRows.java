package org.alarmgate.ledger;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Motion;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.alarm.Words;

/** The columns to select from {@code report r} and {@code alarm a}, and how to read them. */
public final class AlarmRows {
  public static final String MESSAGE_WITHOUT_BYTES =
      "r.alarm_id, r.sequence, r.received_at, r.alarm, r.readable";
  public static final String MESSAGE = MESSAGE_WITHOUT_BYTES + ", r.message";
  public static final String OUTCOME =
      "r.decided_at, r.verdict, r.probability, r.reason, r.model, r.action, r.held_ms, r.ended, r.motion, a.onset";

  private AlarmRows() {}

  public static AlarmMessage message(ResultSet row) throws SQLException {
    return message(row, row.getBytes("message"));
  }

  public static AlarmMessage messageWithoutBytes(ResultSet row) throws SQLException {
    return message(row, new byte[0]);
  }

  public static Outcome outcome(ResultSet row, AlarmMessage report) throws SQLException {
    return new Outcome(
        report.alarmId(),
        report.sequence(),
        report.alarm(),
        OffsetDateTime.parse(row.getString("onset")),
        Optional.ofNullable(row.getString("ended")).map(OffsetDateTime::parse),
        assessment(row),
        AlarmJson.word(Action.class, row.getString("action")),
        Duration.ofMillis(row.getLong("held_ms")),
        Instant.ofEpochMilli(row.getLong("decided_at")),
        Optional.ofNullable(row.getString("motion"))
            .flatMap(word -> Words.parse(Motion.class, word)));
  }

  public static Assessment assessment(ResultSet row) throws SQLException {
    double number = row.getDouble("probability");
    OptionalDouble probability = row.wasNull() ? OptionalDouble.empty() : OptionalDouble.of(number);
    return new Assessment(
        AlarmJson.word(Verdict.class, row.getString("verdict")),
        probability,
        row.getString("reason"),
        row.getString("model"));
  }

  private static AlarmMessage message(ResultSet row, byte[] bytes) throws SQLException {
    return new AlarmMessage(
        UUID.fromString(row.getString("alarm_id")),
        row.getInt("sequence"),
        Instant.ofEpochMilli(row.getLong("received_at")),
        AlarmJson.read(row.getString("alarm")),
        bytes,
        row.getBoolean("readable"));
  }
}
