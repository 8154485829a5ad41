package org.alarmgate.ledger.cluster;

import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.Outboxes;
import org.alarmgate.ledger.sql.Database;
import org.alarmgate.ledger.sql.Lease;

/**
 * The envelopes on a node's own disk, and its own queue of those that it has forwarded.
 * Thread-safe.
 */
public final class Spool {
  private static final String OF_ENVELOPE =
      "(alarm_id, sequence) IN (SELECT alarm_id, sequence FROM receipt WHERE id = ?)";

  /** An envelope without its content. */
  public record Key(UUID id, int slot) {}

  private final Database database;

  public Spool(Ledger ledger) {
    this.database = ledger.database();
  }

  /** It may be acknowledged once the ledger is {@link Ledger#synced}. */
  public void add(Key envelope, byte[] bytes) {
    database.unsynced(
        () ->
            database.update(
                "INSERT INTO spool (letter, slot, bytes) VALUES (?, ?, ?)",
                envelope.id(),
                envelope.slot(),
                bytes));
  }

  /** In the order in which they came. */
  public List<Key> all() {
    return database.unsynced(
        () ->
            database.query(
                "SELECT letter, slot FROM spool ORDER BY id",
                row -> new Key(UUID.fromString(row.getString(1)), row.getInt(2))));
  }

  public byte[] read(UUID envelope) {
    return database.unsynced(
        () ->
            database
                .query("SELECT bytes FROM spool WHERE letter = ?", row -> row.getBytes(1), envelope)
                .get(0));
  }

  /** Stops the node's own deliveries of an envelope, and gives the destinations that have it. */
  public Set<String> withdraw(UUID envelope) {
    return database.unsynced(
        () -> {
          database.update(
              "UPDATE outbox SET state = 'withdrawn' WHERE state = 'ready' AND " + OF_ENVELOPE,
              envelope);
          return Set.copyOf(
              database.query(
                  "SELECT destination FROM outbox WHERE state = 'delivered' AND " + OF_ENVELOPE,
                  row -> row.getString(1),
                  envelope));
        });
  }

  /** Undoes {@link #withdraw}, and gives the messages that are ready again. */
  public List<OutboxEntry> resume(UUID envelope) {
    return database.unsynced(
        () ->
            database.query(
                "UPDATE outbox SET state = 'ready' WHERE state = 'withdrawn' AND "
                    + OF_ENVELOPE
                    + " RETURNING "
                    + Outboxes.ENTRY,
                row -> Outboxes.entry(row, Lease.SINGLE_NODE),
                envelope));
  }

  /** The cluster has brought these to every pager. */
  public void remove(List<UUID> envelopes) {
    database.unsynced(
        () -> {
          for (UUID envelope : envelopes) {
            database.update(
                "UPDATE outbox SET state = 'skipped' WHERE state IN ('ready', 'withdrawn', 'parked') AND "
                    + OF_ENVELOPE,
                envelope);
            database.update("DELETE FROM spool WHERE letter = ?", envelope);
          }
          return envelopes.size();
        });
  }
}
