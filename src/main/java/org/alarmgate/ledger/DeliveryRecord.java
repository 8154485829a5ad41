package org.alarmgate.ledger;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.alarmgate.alarm.Words;
import org.alarmgate.ledger.sql.Lease;

/**
 * What has become of one message for one destination (S13).
 *
 * @param error why its last failed try failed
 * @param answer the receiver's own words at its last try, which may hold patient data
 */
public record DeliveryRecord(
    OutboxEntry entry,
    State state,
    int attempts,
    Optional<Instant> triedAt,
    String error,
    String answer) {
  /** Where a message stands. */
  public enum State {
    /** For its alarm's verdict, or the end of its hold. */
    WAITING,
    READY,
    /** A receiver took it. */
    DELIVERED,
    /** It was not for this destination after all, as when its alarm ended in its hold. */
    SKIPPED,
    /** Its route dropped it. */
    FILTERED,
    /** It was a repeat, and a newer one took its place. */
    REPLACED,
    PARKED,
    /** It went into a summary. */
    EXPIRED,
    /** By an operator. */
    DISCARDED,
    /** On a node's own disk: the cluster has taken it over. */
    WITHDRAWN;

    @Override
    public String toString() {
      return Words.of(this);
    }
  }

  /** From the columns of {@link Outboxes#ENTRY}, and those named like the other components. */
  public static DeliveryRecord read(ResultSet row) throws SQLException {
    return new DeliveryRecord(
        Outboxes.entry(row, Lease.SINGLE_NODE),
        AlarmJson.word(State.class, row.getString("state")),
        row.getInt("attempts"),
        row.getObject("tried_at") == null
            ? Optional.empty()
            : Optional.of(Instant.ofEpochMilli(row.getLong("tried_at"))),
        Objects.requireNonNullElse(row.getString("last_error"), ""),
        Objects.requireNonNullElse(row.getString("answer"), ""));
  }
}
