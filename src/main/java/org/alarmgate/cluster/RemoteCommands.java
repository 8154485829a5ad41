package org.alarmgate.cluster;

import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Origin;
import org.alarmgate.feed.Slots;
import org.alarmgate.gateway.delivery.QueueCommand;
import org.alarmgate.gateway.lifecycle.ActiveAlarm;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.gateway.paging.StatusReports;
import org.alarmgate.ledger.cluster.ClusterDatabase;
import org.alarmgate.ledger.cluster.CoordinationTables;
import org.alarmgate.ledger.cluster.RecordReader;
import org.alarmgate.ledger.cluster.RecordWriter;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.paging.PageStatus;
import org.alarmgate.support.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Work that one node is asked for and another must do. It waits in the database. Thread-safe. */
final class RemoteCommands {
  private static final Logger LOG = LoggerFactory.getLogger(RemoteCommands.class);
  private static final int RELEASE = 1;
  private static final int RETRY_PARKED = 2;
  private static final int PAGE_STATUS = 3;
  private static final int STATUS_REPORT = 4;
  private static final int QUEUE = 5;

  private final String nodeId;
  private final ClusterDatabase database;
  private final ShardRouter router;
  private final ShardManager shards;

  private final Pagers localPagers;
  private final StatusReports statusReports;
  private final CoordinationTables coordination;

  RemoteCommands(
      String nodeId,
      ClusterDatabase database,
      ShardRouter router,
      ShardManager shards,
      Pagers localPagers,
      StatusReports statusReports) {
    this.nodeId = nodeId;
    this.database = database;
    this.router = router;
    this.shards = shards;

    this.localPagers = localPagers;
    this.statusReports = statusReports;
    this.coordination = database.coordination();
  }

  void release(ActiveAlarm alarm) {
    coordination.send(
        shard(Slots.of(alarm.alarm().origin())),
        new RecordWriter().count(RELEASE).text(alarm.id()).bytes());
  }

  /** For every shard, of which each does its own part. */
  void send(QueueCommand command) {
    // A node of the first release knows only this one, by a code of its own.
    RecordWriter out =
        command.type() == QueueCommand.Type.RETRY_PARKED
            ? new RecordWriter().count(RETRY_PARKED)
            : new RecordWriter()
                .count(QUEUE)
                .text(command.type())
                .text(command.destination())
                .number(command.messageId());
    for (int shard = 0; shard < router.shards(); shard++) {
      coordination.send(shard(shard), out.bytes());
    }
  }

  /**
   * For the owner of the page's bed, or else the node that sent it by itself. False if there is
   * neither.
   */
  boolean report(String pageId, PageStatus status, Supplier<Optional<String>> sender) {
    Optional<String> addressee =
        database.ledger().escalations().slotOf(pageId).map(this::shard).or(sender);
    addressee.ifPresent(
        to ->
            coordination.send(
                to, new RecordWriter().count(PAGE_STATUS).text(pageId).text(status).bytes()));
    return addressee.isPresent();
  }

  /** As {@link StatusReports.Relay}. */
  boolean relay(UUID alarmId, Origin to, byte[] message) {
    try {
      Optional<String> node = database.receipts().node(alarmId).filter(id -> !id.equals(nodeId));
      node.ifPresent(
          id ->
              coordination.send(
                  id, new RecordWriter().count(STATUS_REPORT).origin(to).blob(message).bytes()));
      return node.isPresent();
    } catch (LedgerException e) {
      return false;
    }
  }

  /** Does this node's. One for a shard stays until it has been done under a lease. */
  void run() {
    for (CoordinationTables.Command command : coordination.commands(nodeId)) {
      boolean own = command.addressee().equals(nodeId);
      Optional<ShardOwnership> ownership =
          own ? Optional.empty() : shards.ownership(Integer.parseInt(command.addressee()));
      if (!own && ownership.isEmpty()) {
        continue;
      }
      try {
        run(new RecordReader(command.content()), ownership);
      } catch (BadInputException | NoSuchElementException e) {
        LOG.error("Skipping a command", Failures.redacted(e));
      }
      if (ownership.map(ShardOwnership::isValid).orElse(true)) {
        coordination.done(command);
      }
    }
  }

  private void run(RecordReader in, Optional<ShardOwnership> ownership) {
    switch (in.count()) {
      case RELEASE -> {
        var unused = shards.call(() -> ownership.orElseThrow().tracker().release(in.id()));
      }
      case RETRY_PARKED -> {
        var unused =
            ownership
                .orElseThrow()
                .pipeline()
                .run(new QueueCommand(QueueCommand.Type.RETRY_PARKED, "", 0));
      }
      case QUEUE -> {
        var unused =
            ownership
                .orElseThrow()
                .pipeline()
                .run(new QueueCommand(in.word(QueueCommand.Type.class), in.text(), in.number()));
      }
      case PAGE_STATUS -> {
        var unused =
            ownership
                .map(ShardOwnership::pagers)
                .orElse(localPagers)
                .report(in.text(), in.word(PageStatus.class));
      }
      case STATUS_REPORT -> statusReports.relayed(in.origin(), in.blob());
      default -> throw new BadInputException("not one that this version of Alarmgate knows");
    }
  }

  private String shard(int slot) {
    return Integer.toString(router.shardOf(slot));
  }
}
