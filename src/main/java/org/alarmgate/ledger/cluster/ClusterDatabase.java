package org.alarmgate.ledger.cluster;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.feed.Census;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.sql.FencedDatabase;
import org.alarmgate.ledger.sql.Lease;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.ledger.sql.Postgres;
import org.alarmgate.ledger.sql.PostgresLogin;

/** The ledger of a cluster, and what else its nodes share in PostgreSQL. Thread-safe. */
public final class ClusterDatabase implements AutoCloseable {
  private static final int CONNECTIONS = 12;
  private static final int READERS = 4;
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  private final PostgresLogin login;
  private final int shards;
  private final Postgres database;
  private final Postgres readers;
  private final SharedCensus census;

  /** Connects only when it is used. It keeps {@code local} in step with the cluster's census. */
  public ClusterDatabase(PostgresLogin login, int shards, Census local) {
    this.login = login;
    this.shards = shards;
    this.database = new Postgres(login, CONNECTIONS, TIMEOUT);
    this.readers = new Postgres(login, READERS, Duration.ZERO);
    this.census = new SharedCensus(database, local);
  }

  /**
   * Makes or upgrades the tables. Throws {@link LedgerException} if the database cannot be reached,
   * and {@link BadInputException} if the settings do not fit it.
   */
  public void prepare() {
    // A pool of its own, since a migration may take any time.
    try (Postgres untimed = new Postgres(login, 1, Duration.ZERO)) {
      untimed.upgrade();
      int found =
          untimed.transaction(
              () -> {
                untimed.lock(Postgres.MIGRATION_LOCK);
                untimed.update(
                    "INSERT INTO shard SELECT n, 0, '' FROM generate_series(0, ? - 1) n WHERE NOT EXISTS (SELECT 1 FROM shard)",
                    shards);
                return untimed.query("SELECT COUNT(*) FROM shard", row -> row.getInt(1)).get(0);
              });
      if (found != shards) {
        throw new BadInputException(
            "kafka.partitions: is "
                + shards
                + ", but this cluster was made with "
                + found
                + ", which cannot change");
      }
    }
  }

  /** Tells a database that is down from one connection that has broken. */
  public boolean refusesConnections() {
    try {
      database.checkConnection();
      return false;
    } catch (LedgerException e) {
      return true;
    }
  }

  /** For what belongs to no shard. */
  public Ledger ledger() {
    return new Ledger(database, true);
  }

  /** Likewise, on connections that no alarm needs. Its queries may take as long as they need. */
  public Ledger reader() {
    return new Ledger(readers, true);
  }

  public CoordinationTables coordination() {
    return new CoordinationTables(database);
  }

  public int shards() {
    return shards;
  }

  public Receipts receipts() {
    return new Receipts(ledger());
  }

  public SharedCensus census() {
    return census;
  }

  /**
   * Begins a new epoch of a shard, which voids the last holder's lease.
   *
   * @param entitled if not, the claim succeeds only where {@code node} was that holder itself
   * @return the ledger as the new holder must use it
   */
  public Optional<Ledger> claim(int shard, String node, boolean entitled) {
    return database
        .transaction(
            () ->
                database.query(
                    "UPDATE shard SET epoch = epoch + 1, holder = ? WHERE number = ? AND (? OR holder = ?) RETURNING epoch",
                    row ->
                        new Ledger(
                            new FencedDatabase(database, new Lease(shard, shards, row.getLong(1)))),
                    node,
                    shard,
                    entitled,
                    node))
        .stream()
        .findFirst();
  }

  /** The shards whose present epoch a node began. */
  public Set<Integer> heldBy(String node) {
    return Set.copyOf(
        database.transaction(
            () ->
                database.query(
                    "SELECT number FROM shard WHERE holder = ?", row -> row.getInt(1), node)));
  }

  /** The database's clock, in milliseconds since 1970. */
  public long millis() {
    return database.transaction(
        () -> database.query("SELECT " + Postgres.NOW, row -> row.getLong(1)).get(0));
  }

  @Override
  public void close() {
    readers.close();
    database.close();
  }
}
