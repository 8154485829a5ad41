package org.alarmgate.cluster;

import java.nio.file.Path;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.cluster.Spool;
import org.alarmgate.support.Threads;

/**
 * Opens the ledger in a data folder, but not where that would strand the alarms of its other use.
 */
public final class DataFolder {
  /** A node's own ledger is kept apart, since it holds only some alarms. */
  private static final String NODE = "node";

  private DataFolder() {}

  /** Throws {@link BadInputException} if a single node would strand a cluster's alarms. */
  public static void requireNoSpooledAlarms(Path folder) {
    if (Ledger.exists(folder.resolve(NODE))) {
      try (Ledger spool = Ledger.open(folder.resolve(NODE))) {
        if (!new Spool(spool).all().isEmpty()) {
          throw new BadInputException(
              folder.resolve(NODE)
                  + ": holds alarms that a cluster may not have delivered; run it as a node until they are gone, or move the folder away");
        }
      }
    }
  }

  static Ledger openForNode(Path folder, Threads threads) {
    if (Ledger.exists(folder)) {
      try (Ledger single = Ledger.open(folder)) {
        if (single.outboxes().owesAny()) {
          throw new BadInputException(
              folder
                  + ": its ledger still owes messages, which a cluster would not send; move it into PostgreSQL with 'alarmgate migrate'");
        }
      }
    }
    return Ledger.open(folder.resolve(NODE), threads);
  }
}
