package org.alarmgate.ledger.cluster;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Item;
import org.alarmgate.ledger.Admissions;
import org.alarmgate.ledger.sql.Postgres;

/** Keeps one node's {@link Census} in step with the cluster's. Thread-safe. */
public final class SharedCensus {
  /** A node that is further behind reads the whole census again. */
  private static final int KEPT = 10_000;

  private static final long UNKNOWN = -2;

  private final Postgres database;
  private final Census census;

  /** The number of the last movement that the census shows. */
  private long seen = UNKNOWN;

  SharedCensus(Postgres database, Census census) {
    this.census = census;
    this.database = database;
  }

  /** This node's copy. */
  public Census local() {
    return census;
  }

  /** Takes in what the other nodes have been told. */
  public void catchUp() {
    database.transaction(this::follow);
  }

  /**
   * Applies a movement for the whole cluster.
   *
   * @param before is given the change before it commits, and undoes it by throwing
   */
  public void apply(Item.Movement movement, Consumer<Census.Change> before) {
    boolean committed = false;
    try {
      database.transaction(
          () -> {
            database.lock(Postgres.CENSUS_LOCK);
            long number;
            Census.Change change;
            synchronized (this) {
              number = follow() + 1;
              change = census.apply(movement);
              seen = number;
            }
            before.accept(change);
            new Admissions(database).write(change);
            database.update("DELETE FROM movement WHERE number <= ?", number - KEPT);
            return database.update(
                "INSERT INTO movement VALUES (?, ?)",
                number,
                new RecordWriter().movement(movement).bytes());
          });
      committed = true;
    } finally {
      if (!committed) {
        forget();
      }
    }
  }

  private synchronized void forget() {
    seen = UNKNOWN;
  }

  private synchronized long follow() throws SQLException {
    List<Map.Entry<Long, byte[]>> later =
        seen == UNKNOWN
            ? List.of()
            : database.query(
                "SELECT number, content FROM movement WHERE number > ? ORDER BY number",
                row -> Map.entry(row.getLong(1), row.getBytes(2)),
                seen);
    if (seen == UNKNOWN || (!later.isEmpty() && later.get(0).getKey() != seen + 1)) {
      reload();
      return seen;
    }
    for (Map.Entry<Long, byte[]> movement : later) {
      var unused = census.apply(new RecordReader(movement.getValue()).movement());
      seen = movement.getKey();
    }
    return seen;
  }

  /**
   * The census and its number must be of one moment, and a lock here could deadlock with {@link
   * #apply}.
   */
  private void reload() throws SQLException {
    long number;
    List<Census.Admission> admissions;
    do {
      number = last();
      admissions = new Admissions(database).read();
    } while (number != last());
    census.replace(admissions);
    seen = number;
  }

  private long last() throws SQLException {
    return database.query("SELECT MAX(number) FROM movement", row -> row.getLong(1)).get(0);
  }
}
