package org.alarmgate.ledger;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.List;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.ledger.sql.Database;
import org.alarmgate.ledger.sql.Sqlite;

/** Copies a ledger out while its gateway runs, and back in while none does. */
public final class Backup {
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
      install(draft, folder.resolve("ledger.db"));
      return alarms;
    } catch (IOException e) {
      throw new BadInputException(folder + ": cannot be written (" + e + ")", e);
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
