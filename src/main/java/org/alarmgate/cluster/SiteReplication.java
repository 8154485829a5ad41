package org.alarmgate.cluster;

import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.ledger.ConfigChanges;
import org.alarmgate.ledger.cluster.ClusterDatabase;
import org.alarmgate.support.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings this node's record of edits to the cluster's ledger, and assignments put on one node to
 * all. Thread-safe.
 */
final class SiteReplication {
  private static final Logger LOG = LoggerFactory.getLogger(SiteReplication.class);

  private final SiteConfiguration site;
  private final ClusterDatabase database;
  private final ClusterClock clusterClock;
  private final Clock clock;
  private final Queue<ConfigChanges.Change> unrecorded = new ConcurrentLinkedQueue<>();

  /** Shared assignments from before this are older than the node's own. */
  private Instant known;

  SiteReplication(
      SiteConfiguration site, ClusterDatabase database, ClusterClock clusterClock, Clock clock) {
    this.site = site;
    this.database = database;
    this.clusterClock = clusterClock;
    this.clock = clock;
    this.known = site.assignedAt();
  }

  void record(ConfigChanges.Change change) {
    unrecorded.add(change);
  }

  synchronized void assigned(byte[] csv) {
    known = Instant.ofEpochMilli(clusterClock.millis());
    database.coordination().putRoster(known, csv);
  }

  /** Called often. */
  synchronized void exchange() {
    while (!unrecorded.isEmpty()) {
      database.ledger().changes().add(unrecorded.element());
      unrecorded.remove();
    }
    database
        .coordination()
        .roster(known)
        .ifPresent(
            shared -> {
              known = shared.getKey();
              try {
                site.assign(shared.getValue(), this::record, clock.instant());
              } catch (IOException | BadInputException e) {
                LOG.error(
                    "Cannot take the assignments that another node was given",
                    Failures.redacted(e));
              }
            });
  }
}
