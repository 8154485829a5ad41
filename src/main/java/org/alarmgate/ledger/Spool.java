package org.alarmgate.ledger;

import java.util.List;
import java.util.Set;
import java.util.UUID;

/**
 * The letters on a node's own disk, and its own queue of those that it has forwarded. Thread-safe.
 */
public final class Spool {
  private static final String OF_LETTER =
      "(alarm_id, sequence) IN (SELECT alarm_id, sequence FROM receipt WHERE id = ?)";

  /** A letter without its content. */
  public record Stub(UUID id, int slot) {}

  private final Database database;

  Spool(Database database) {
    this.database = database;
  }

  /** It may be acknowledged once the ledger is {@link Ledger#synced}. */
  public void add(Stub letter, byte[] bytes) {
    database.unsynced(
        () ->
            database.update(
                "INSERT INTO spool (letter, slot, bytes) VALUES (?, ?, ?)",
                letter.id(),
                letter.slot(),
                bytes));
  }

  /** In the order in which they came. */
  public List<Stub> all() {
    return database.unsynced(
        () ->
            database.query(
                "SELECT letter, slot FROM spool ORDER BY id",
                row -> new Stub(UUID.fromString(row.getString(1)), row.getInt(2))));
  }

  public byte[] read(UUID letter) {
    return database.unsynced(
        () ->
            database
                .query("SELECT bytes FROM spool WHERE letter = ?", row -> row.getBytes(1), letter)
                .get(0));
  }

  /** Stops the node's own deliveries of a letter, and gives the destinations that have it. */
  public Set<String> withdraw(UUID letter) {
    return database.unsynced(
        () -> {
          database.update(
              "UPDATE outbox SET state = 'withdrawn' WHERE state = 'ready' AND " + OF_LETTER,
              letter);
          return Set.copyOf(
              database.query(
                  "SELECT destination FROM outbox WHERE state = 'delivered' AND " + OF_LETTER,
                  row -> row.getString(1),
                  letter));
        });
  }

  /** Undoes {@link #withdraw}, and gives the messages that are ready again. */
  public List<Ticket> resume(UUID letter) {
    return database.unsynced(
        () ->
            database.query(
                "UPDATE outbox SET state = 'ready' WHERE state = 'withdrawn' AND "
                    + OF_LETTER
                    + " RETURNING "
                    + Outboxes.TICKET,
                row -> Outboxes.ticket(row, Lease.SOLE),
                letter));
  }

  /** The cluster has brought these to every pager. */
  public void remove(List<UUID> letters) {
    database.unsynced(
        () -> {
          for (UUID letter : letters) {
            database.update(
                "UPDATE outbox SET state = 'skipped' WHERE state IN ('ready', 'withdrawn', 'parked') AND "
                    + OF_LETTER,
                letter);
            database.update("DELETE FROM spool WHERE letter = ?", letter);
          }
          return letters.size();
        });
  }
}
