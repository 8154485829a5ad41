package org.alarmgate.ledger.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.feed.Slots;
import org.alarmgate.ledger.AlarmJson;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.ledger.sql.Postgres;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.alarmgate.ledger.sql.Sqlite;
import org.alarmgate.support.Threads;
import org.jspecify.annotations.Nullable;

/** Moves a data folder's ledger into an empty PostgreSQL database, in one transaction. */
public final class PostgresImport {
  /** What the file is called afterwards, so that no gateway sends its queue a second time. */
  public static final String MOVED = "ledger.db.moved";

  /** The tables whose rows have a number of insertion that is read. */
  private static final Set<String> ORDERED = Set.of("alarm", "report", "admission");

  private static final int BATCH = 500;

  private final Sqlite from;
  private final Postgres to;

  private PostgresImport(Sqlite from, Postgres to) {
    this.from = from;
    this.to = to;
  }

  /** Tells {@code progress} of each table and its rows, once it has been read back and compared. */
  public static void run(Path folder, PostgresLogin login, BiConsumer<String, Long> progress) {
    Path file = folder.resolve(Sqlite.FILE);
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file + ": no such ledger");
    }
    if (Files.exists(folder.resolve(MOVED))) {
      throw new BadInputException(folder.resolve(MOVED) + ": exists already");
    }
    try (Sqlite from = Sqlite.open(folder, Threads.PLAIN);
        Postgres to = new Postgres(login, 1, Duration.ZERO)) {
      to.upgrade();
      to.transaction(() -> new PostgresImport(from, to).copyAll(progress));
    } catch (LedgerException e) {
      throw new BadInputException("nothing was moved: " + e.getMessage(), e);
    }
    try {
      Files.move(file, folder.resolve(MOVED));
    } catch (IOException e) {
      throw new BadInputException(
          file + ": is in PostgreSQL now, but could not be renamed; move it away (" + e + ")", e);
    }
  }

  private int copyAll(BiConsumer<String, Long> progress) throws SQLException {
    to.lock(Postgres.MIGRATION_LOCK);
    // In the order in which they were made, so each comes after those that it refers to.
    List<String> tables =
        from.query(
            "SELECT name FROM sqlite_master WHERE type = 'table' AND name != 'ledger_format' AND name NOT LIKE 'sqlite%' ORDER BY rowid",
            row -> row.getString(1));
    for (String table : tables) {
      if (!to.query("SELECT 1 FROM " + table + " LIMIT 1", row -> true).isEmpty()) {
        throw new BadInputException(
            "postgres.url: the table "
                + table
                + " has rows; move the ledger into an empty database, before the first node starts");
      }
    }
    for (String table : tables) {
      // The statistics are copied too, and may count alarms that have since been pruned.
      to.update("ALTER TABLE " + table + " DISABLE TRIGGER USER");
      long rows = copy(table);
      to.update("ALTER TABLE " + table + " ENABLE TRIGGER USER");
      for (String column :
          to.query(
              "SELECT column_name FROM information_schema.columns WHERE table_schema = current_schema() AND table_name = ? AND is_identity = 'YES'",
              row -> row.getString(1),
              table)) {
        var unused =
            to.query(
                "SELECT setval(pg_get_serial_sequence(?, ?), COALESCE(MAX("
                    + column
                    + "), 0) + 1, FALSE) FROM "
                    + table,
                row -> true,
                table,
                column);
      }
      to.update("ANALYZE " + table);
      progress.accept(table, rows);
    }
    return tables.size();
  }

  private long copy(String table) throws SQLException {
    Map<String, String> types = new LinkedHashMap<>();
    if (ORDERED.contains(table)) {
      types.put("rowid", "BIGINT");
    }
    from.query(
            "SELECT name, type FROM pragma_table_info(?)",
            row -> Map.entry(row.getString(1), row.getString(2)),
            table)
        .forEach(column -> types.put(column.getKey(), column.getValue()));
    String columns = String.join(", ", types.keySet());
    boolean slots = table.equals("alarm");
    Sum sent =
        from.run(
            "SELECT "
                + columns
                + (slots
                    ? ", (SELECT alarm FROM report WHERE alarm_id = id AND sequence = 1) AS json"
                    : "")
                + " FROM "
                + table,
            select -> {
              Sum sum = new Sum();
              try (ResultSet rows = select.executeQuery();
                  PreparedStatement insert =
                      to.connection()
                          .prepareStatement(
                              "INSERT INTO "
                                  + table
                                  + " ("
                                  + columns
                                  + ") VALUES (?"
                                  + ", ?".repeat(types.size() - 1)
                                  + ")")) {
                while (rows.next()) {
                  List<@Nullable Object> values = values(rows, types);
                  if (slots) {
                    // Alarms from before format 3 have none.
                    values.set(
                        List.copyOf(types.keySet()).indexOf("slot"),
                        (long) Slots.of(AlarmJson.read(rows.getString("json")).origin()));
                  }
                  for (int i = 0; i < values.size(); i++) {
                    insert.setObject(i + 1, values.get(i));
                  }
                  insert.addBatch();
                  sum.add(values);
                  if (sum.rows % BATCH == 0) {
                    insert.executeBatch();
                  }
                }
                insert.executeBatch();
              }
              return sum;
            });
    Sum kept =
        to.run(
            "SELECT " + columns + " FROM " + table,
            select -> {
              Sum sum = new Sum();
              select.setFetchSize(BATCH);
              try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) {
                  sum.add(values(rows, types));
                }
              }
              return sum;
            });
    if (kept.rows != sent.rows || kept.hash != sent.hash) {
      throw new SQLException("the table " + table + " does not read back as it was written");
    }
    return sent.rows;
  }

  private static List<@Nullable Object> values(ResultSet row, Map<String, String> types)
      throws SQLException {
    List<@Nullable Object> values = new ArrayList<>();
    for (String type : types.values()) {
      int column = values.size() + 1;
      values.add(
          row.getObject(column) == null
              ? null
              : switch (type) {
                case "TEXT" -> Postgres.storable(row.getString(column));
                case "BLOB" -> row.getBytes(column);
                case "BOOLEAN" -> row.getBoolean(column);
                case "DOUBLE PRECISION" -> row.getDouble(column);
                default -> row.getLong(column);
              });
    }
    return values;
  }

  /** Of rows in any order. */
  private static final class Sum {
    private long rows;
    private long hash;

    void add(List<@Nullable Object> values) {
      rows++;
      hash += Arrays.deepHashCode(values.toArray());
    }
  }
}
