package org.alarmgate.ledger;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.ledger.sql.Database;
import org.alarmgate.ledger.sql.Sqlite;
import org.sqlite.SQLiteConfig;

/** Copies a ledger and the local users out while its gateway runs, and back in while none does. */
public final class Backup {
  /** The file in a data folder, and the table that holds it in a backup. */
  private static final String USERS = "users";

  private Backup() {}

  /** Writes the ledger as of one moment to a new file, and gives the number of its alarms. */
  public static long write(Path folder, Path file) {
    if (Files.exists(file)) {
      throw new BadInputException(file + ": exists already");
    }
    try (Database ledger = Sqlite.read(folder.resolve(Sqlite.FILE), Database.FORMAT)) {
      // Made for its owner only, since it holds patient data.
      Path draft = Files.createTempFile(file.toAbsolutePath().getParent(), ".backup", ".db");
      try {
        ledger.update("VACUUM INTO ?", draft.toString());
        pack(folder.resolve(USERS), draft);
        long alarms = verify(draft);
        install(draft, file);
        return alarms;
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException | SQLException e) {
      throw new BadInputException(file + ": cannot be written (" + e + ")", e);
    }
  }

  /** Makes a backup the ledger of a folder that has none, and gives the number of its alarms. */
  public static long restore(Path file, Path folder) {
    long alarms = verify(file);
    FileChannel lock = Sqlite.lock(folder);
    Path draft = folder.resolve(".restore.db");
    try (lock) {
      for (String name : List.of("ledger.db", "ledger.db-wal")) {
        if (Files.exists(folder.resolve(name))) {
          throw new BadInputException(
              folder.resolve(name) + ": exists already; restore into an empty data-dir");
        }
      }
      Files.copy(file, draft, StandardCopyOption.REPLACE_EXISTING);
      unpack(draft, folder.resolve(USERS));
      install(draft, folder.resolve("ledger.db"));
      return alarms;
    } catch (IOException | SQLException e) {
      throw new BadInputException(folder + ": cannot be written (" + e + ")", e);
    }
  }

  /** Sessions are left out: one that has been ended since must not come back with a restore. */
  private static void pack(Path users, Path backup) throws IOException, SQLException {
    try (Connection copy = new SQLiteConfig().createConnection("jdbc:sqlite:" + backup.toUri());
        Statement statement = copy.createStatement()) {
      statement.executeUpdate(
          "DELETE FROM console_session; CREATE TABLE users (content BLOB NOT NULL)");
      if (Files.exists(users)) {
        try (PreparedStatement insert = copy.prepareStatement("INSERT INTO users VALUES (?)")) {
          insert.setBytes(1, Files.readAllBytes(users));
          insert.executeUpdate();
        }
      }
    }
  }

  /**
   * A folder that has users of its own keeps them, and gets the backup's as {@code users.restored}.
   */
  private static void unpack(Path backup, Path users) throws IOException, SQLException {
    try (Connection copy = new SQLiteConfig().createConnection("jdbc:sqlite:" + backup.toUri());
        Statement statement = copy.createStatement()) {
      // The first release's backups have no such table.
      statement.executeUpdate("CREATE TABLE IF NOT EXISTS users (content BLOB NOT NULL)");
      try (ResultSet row = statement.executeQuery("SELECT content FROM users")) {
        if (row.next()) {
          Path draft =
              Files.write(
                  Files.createTempFile(backup.getParent(), ".users", ".new"), row.getBytes(1));
          install(draft, Files.exists(users) ? users.resolveSibling(USERS + ".restored") : users);
        }
      }
      statement.executeUpdate("DROP TABLE users");
    }
  }

  private static long verify(Path file) {
    try (Database copy = Sqlite.read(file, 1)) {
      if (!copy.query("PRAGMA integrity_check(1)", row -> row.getString(1)).equals(List.of("ok"))) {
        throw new BadInputException(file + ": is damaged");
      }
      return copy.query("SELECT COUNT(*) FROM alarm", row -> row.getLong(1)).get(0);
    } catch (SQLException e) {
      throw new BadInputException(file + ": is damaged (" + e.getMessage() + ")", e);
    }
  }

  private static void install(Path draft, Path file) throws IOException {
    try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
      written.force(true);
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
