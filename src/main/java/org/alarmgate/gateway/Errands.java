package org.alarmgate.gateway;

import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Origin;
import org.alarmgate.feed.Slots;
import org.alarmgate.ledger.LedgerException;
import org.alarmgate.ledger.Noticeboard;
import org.alarmgate.ledger.Packer;
import org.alarmgate.ledger.Unpacker;
import org.alarmgate.paging.PageStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Work that one node is asked for and another must do. It waits in the database. Thread-safe. */
final class Errands {
  private static final Logger LOG = LoggerFactory.getLogger(Errands.class);
  private static final int RELEASE = 1;
  private static final int RETRY_PARKED = 2;
  private static final int PAGE_STATUS = 3;
  private static final int STATUS_REPORT = 4;

  private final Station station;
  private final Shards shards;
  private final Noticeboard board;

  Errands(Station station, Shards shards) {
    this.station = station;
    this.shards = shards;
    this.board = station.commons().noticeboard();
  }

  void release(Operations.Active alarm) {
    board.send(
        shard(Slots.of(alarm.alarm().origin())),
        new Packer().count(RELEASE).text(alarm.id()).bytes());
  }

  void retryParked() {
    for (int shard = 0; shard < station.cluster().shards(); shard++) {
      board.send(shard(shard), new Packer().count(RETRY_PARKED).bytes());
    }
  }

  /**
   * For the owner of the page's bed, or else the node that sent it by itself. False if there is
   * neither.
   */
  boolean report(String pageId, PageStatus status, Supplier<Optional<String>> sender) {
    Optional<String> addressee =
        station.commons().ledger().escalations().slotOf(pageId).map(this::shard).or(sender);
    addressee.ifPresent(
        to -> board.send(to, new Packer().count(PAGE_STATUS).text(pageId).text(status).bytes()));
    return addressee.isPresent();
  }

  /** As {@link StatusReports.Relay}. */
  boolean relay(UUID alarmId, Origin to, byte[] message) {
    try {
      Optional<String> node =
          station
              .commons()
              .ledger()
              .receipts()
              .node(alarmId)
              .filter(id -> !id.equals(station.id()));
      node.ifPresent(
          id -> board.send(id, new Packer().count(STATUS_REPORT).origin(to).blob(message).bytes()));
      return node.isPresent();
    } catch (LedgerException e) {
      return false;
    }
  }

  /** Does this node's. One for a shard stays until it has been done under a lease. */
  void run() {
    for (Noticeboard.Errand errand : board.errands(station.id())) {
      boolean own = errand.addressee().equals(station.id());
      Optional<Tenure> tenure =
          own ? Optional.empty() : shards.tenure(Integer.parseInt(errand.addressee()));
      if (!own && tenure.isEmpty()) {
        continue;
      }
      try {
        run(new Unpacker(errand.content()), tenure);
      } catch (BadInputException | NoSuchElementException e) {
        LOG.error("Skipping an errand: {}", Failures.describe(e));
      }
      if (tenure.map(Tenure::isValid).orElse(true)) {
        board.done(errand);
      }
    }
  }

  private void run(Unpacker in, Optional<Tenure> tenure) {
    switch (in.count()) {
      case RELEASE -> {
        var unused = shards.ask(() -> tenure.orElseThrow().desk().release(in.id()));
      }
      case RETRY_PARKED -> {
        var unused =
            shards.ask(() -> station.plant().dispatcher.retryParked(tenure.orElseThrow().ledger()));
      }
      case PAGE_STATUS -> {
        var unused =
            tenure
                .map(Tenure::pagers)
                .orElse(station.plant().pagers)
                .report(in.text(), in.word(PageStatus.class));
      }
      case STATUS_REPORT -> station.plant().statusReports.relayed(in.origin(), in.blob());
      default -> throw new BadInputException("not one that this version of Alarmgate knows");
    }
  }

  private String shard(int slot) {
    return Integer.toString(station.shardOf(slot));
  }
}
