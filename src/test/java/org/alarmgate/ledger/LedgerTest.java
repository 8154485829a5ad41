package org.alarmgate.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.alarmgate.alarm.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ledger's file. */
class LedgerTest {

  @TempDir Path folder;

  @Test
  void ledgerOfANewerFormatIsRefused() throws SQLException {
    Ledger.open(folder).close();
    try (Connection db =
            java.sql.DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("ledger.db"));
        Statement sql = db.createStatement()) {
      sql.execute("INSERT INTO ledger_format VALUES (99)");
    }
    assertThatThrownBy(() -> Ledger.open(folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("format 99, from a newer Alarmgate");
  }

  @Test
  void fileThatIsNoLedgerIsNamedAndLeftAlone() throws IOException {
    Path file = Files.writeString(folder.resolve("ledger.db"), "not a database ".repeat(20));
    assertThatThrownBy(() -> Ledger.open(folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("ledger.db: cannot be opened");
    assertThat(file).content().startsWith("not a database");
  }

  @Test
  void folderMayHaveAnyName() {
    Path odd = folder.resolve("a b?c#d%20é");
    Ledger.open(odd).close();
    assertThat(odd.resolve("ledger.db")).isNotEmptyFile();
  }
}
