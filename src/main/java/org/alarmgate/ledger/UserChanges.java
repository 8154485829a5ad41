package org.alarmgate.ledger;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.UUID;
import java.util.stream.Stream;
import org.alarmgate.alarm.TextFiles;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Changes to the local users that wait for the audit trail, a file each. A command makes them, and
 * cannot write to the ledger of a running gateway.
 */
public final class UserChanges {
  private static final Logger LOG = LoggerFactory.getLogger(UserChanges.class);
  private static final String PREFIX = ".user-change-";
  private static final int FIELDS = 5;

  private UserChanges() {}

  /** The name of an entry's file in a data folder. The entry's subject is the user. */
  public static String fileName(AuditTrail.Entry entry) {
    return PREFIX + entry.at().toEpochMilli() + "-" + UUID.randomUUID();
  }

  public static String text(AuditTrail.Entry entry) {
    return String.join(
        "\n",
        Long.toString(entry.at().toEpochMilli()),
        entry.who(),
        entry.action(),
        entry.subject(),
        entry.detail());
  }

  /** Moves a data folder's into a ledger, oldest first. */
  public static void collect(Path folder, Ledger ledger) {
    try (Stream<Path> all = Files.list(folder)) {
      for (Path file :
          all.filter(each -> each.getFileName().toString().startsWith(PREFIX)).sorted().toList()) {
        String[] fields = TextFiles.decode(Files.readAllBytes(file)).split("\n", FIELDS);
        if (fields.length == FIELDS && fields[0].matches("\\d{1,18}")) {
          ledger
              .audit()
              .addUserChange(
                  new AuditTrail.Entry(
                      Instant.ofEpochMilli(Long.parseLong(fields[0])),
                      fields[1],
                      fields[2],
                      fields[3],
                      fields[4]));
          Files.delete(file);
        }
      }
    } catch (IOException e) {
      LOG.debug("The changes to the users wait: {}", e.toString());
    }
  }
}
