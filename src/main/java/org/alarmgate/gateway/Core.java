package org.alarmgate.gateway;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.ledger.Changes;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.paging.PageStatus;

/** What differs between a gateway by itself and a node of a cluster. Thread-safe. */
interface Core extends AutoCloseable {
  Reception reception();

  /** Sends on whatever the last run still owed. Every destination has been declared. */
  void start();

  /** Why it should be sent no alarms just now. */
  Optional<String> problem();

  /** The ledger that has every alarm. */
  Ledger ledger();

  /** The same, for queries that no alarm may wait behind. The caller closes it. */
  Ledger reader();

  Operations.Overview overview();

  List<Operations.Active> active();

  boolean release(UUID alarmId);

  int retryParked();

  /** Takes a page's status, or a reply to it. False if there is no such page. */
  boolean report(String pageId, PageStatus status);

  void record(Changes.Change change);

  /** These assignments have been put through the API, and taken. */
  void assigned(byte[] csv);

  /** Lets every held alarm go, and holds no more. */
  void windDown();

  @Override
  void close();
}
