package org.alarmgate.gateway;

import java.io.IOException;
import java.time.Instant;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.ledger.Changes;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings this node's record of edits to the cluster's ledger, and assignments put on one node to
 * all. Thread-safe.
 */
final class SharedSite {
  private static final Logger LOG = LoggerFactory.getLogger(SharedSite.class);

  private final Station station;
  private final Site site;
  private final Queue<Changes.Change> unrecorded = new ConcurrentLinkedQueue<>();

  /** Shared assignments from before this are older than the node's own. */
  private Instant known;

  SharedSite(Station station) {
    this.station = station;
    this.site = station.plant().options.site();
    this.known = site.assignedAt();
  }

  void record(Changes.Change change) {
    unrecorded.add(change);
  }

  synchronized void assigned(byte[] csv) {
    known = Instant.ofEpochMilli(station.clock().millis());
    station.commons().noticeboard().putRoster(known, csv);
  }

  /** Called often. */
  synchronized void exchange() {
    while (!unrecorded.isEmpty()) {
      station.commons().ledger().changes().add(unrecorded.element());
      unrecorded.remove();
    }
    station
        .commons()
        .noticeboard()
        .roster(known)
        .ifPresent(
            shared -> {
              known = shared.getKey();
              try {
                site.assign(
                    shared.getValue(), this::record, station.plant().options.clock().instant());
              } catch (IOException | BadInputException e) {
                LOG.error(
                    "Cannot take the assignments that another node was given: {}",
                    Failures.describe(e));
              }
            });
  }
}
