package org.alarmgate.ledger.cluster;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.ledger.sql.Postgres;

/** What the nodes of a cluster tell each other. The contents are theirs to read. Thread-safe. */
public final class CoordinationTables {
  private static final Duration STATUS_LIFE = Duration.ofDays(2);
  private static final Duration COMMAND_LIFE = Duration.ofHours(1);

  /** Content, and how long ago it was published. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  public record StoredStatus(byte[] content, Duration age) {}

  /** Work for this node. It stays in the table until it is {@link #done}. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  public record Command(long id, String addressee, byte[] content) {}

  private final Postgres database;

  CoordinationTables(Postgres database) {
    this.database = database;
  }

  /** Replaces what a node has said of itself. */
  public void putStatus(String node, byte[] status) {
    database.transaction(
        () ->
            database.update(
                "INSERT INTO node VALUES (?, "
                    + Postgres.NOW
                    + ", ?) ON CONFLICT (id) DO UPDATE SET heard_at = excluded.heard_at, bulletin = excluded.bulletin",
                node,
                status));
  }

  /** The other nodes' that are no older than {@code maxAge}. */
  public List<StoredStatus> statuses(String node, Duration maxAge) {
    return database.transaction(
        () ->
            database.query(
                "SELECT bulletin, "
                    + Postgres.NOW
                    + " - heard_at FROM node WHERE id != ? AND heard_at >= "
                    + Postgres.NOW
                    + " - ?",
                row ->
                    new StoredStatus(
                        row.getBytes(1), Duration.ofMillis(Math.max(0, row.getLong(2)))),
                node,
                maxAge.toMillis()));
  }

  public void send(String addressee, byte[] content) {
    database.transaction(
        () ->
            database.update(
                "INSERT INTO errand (addressee, made_at, content) VALUES (?, "
                    + Postgres.NOW
                    + ", ?)",
                addressee,
                content));
  }

  /** Those for a node, and for the shards that it holds, oldest first. */
  public List<Command> commands(String node) {
    return database.transaction(
        () ->
            database.query(
                "SELECT id, addressee, content FROM errand WHERE addressee = ? OR addressee IN (SELECT CAST(number AS TEXT) FROM shard WHERE holder = ?) ORDER BY id LIMIT 1000",
                row -> new Command(row.getLong(1), row.getString(2), row.getBytes(3)),
                node,
                node));
  }

  public void done(Command command) {
    database.transaction(() -> database.update("DELETE FROM errand WHERE id = ?", command.id()));
  }

  /** Replaces the assignments that the nodes share. */
  public void putRoster(Instant at, byte[] csv) {
    database.transaction(
        () -> {
          database.update("DELETE FROM roster");
          return database.update("INSERT INTO roster VALUES (?, ?)", at, csv);
        });
  }

  /** The shared assignments and when they were put, if that was after {@code known}. */
  public Optional<Map.Entry<Instant, byte[]>> roster(Instant known) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT changed_at, csv FROM roster WHERE changed_at > ? ORDER BY changed_at DESC",
                    row -> Map.entry(Instant.ofEpochMilli(row.getLong(1)), row.getBytes(2)),
                    known))
        .stream()
        .findFirst();
  }

  /** Takes down what concerns only nodes that are long gone. */
  public void prune() {
    database.transaction(
        () ->
            database.update(
                    "DELETE FROM node WHERE heard_at < " + Postgres.NOW + " - ?",
                    STATUS_LIFE.toMillis())
                + database.update(
                    "DELETE FROM errand WHERE made_at < " + Postgres.NOW + " - ?",
                    COMMAND_LIFE.toMillis()));
  }
}
