package org.alarmgate.gateway;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.delivery.QueueCommand;
import org.alarmgate.gateway.delivery.Router;
import org.alarmgate.gateway.lifecycle.ActiveAlarms;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.QueueAdministration;

/**
 * What an operator can see of a running gateway or its whole cluster, and do to it. Thread-safe.
 */
public final class Operations {

  private final GatewayOptions options;
  private final Topology topology;
  private final Dispatcher dispatcher;
  private final LedgerUpkeep upkeep;

  Operations(
      GatewayOptions options, Topology topology, Dispatcher dispatcher, LedgerUpkeep upkeep) {
    this.upkeep = upkeep;
    this.options = options;
    this.topology = topology;
    this.dispatcher = dispatcher;
  }

  public GatewayOptions options() {
    return options;
  }

  /** Empty for a gateway by itself. */
  public String nodeName() {
    return topology.nodeName();
  }

  /** For small writes. Alarms wait behind whatever is asked of it. */
  public Ledger ledger() {
    return topology.ledger();
  }

  /** For queries, which no alarm waits behind. The caller closes it. */
  public Ledger reader() {
    return topology.reader();
  }

  /** Writes now what the statistics and the audit trail would get within a second. */
  public void catchUp() {
    upkeep.run();
  }

  public ActiveAlarms active() {
    return topology.active();
  }

  /** Ends an alarm's hold now. False if it is not being held. */
  public boolean release(UUID alarmId) {
    return topology.release(alarmId);
  }

  public Overview overview() {
    return topology.overview();
  }

  /** In a cluster, the owners of the shards do it a moment later. */
  public void run(QueueCommand command) {
    topology.run(command);
  }

  /** It lasts through a restart, and reaches the other nodes of a cluster within a second. */
  public void setPaused(String destination, boolean paused) {
    QueueAdministration queues = topology.ledger().queues();
    queues.setPaused(destination, paused);
    dispatcher.setPaused(queues.paused());
  }

  /** Where a new alarm would go. */
  public List<Destination> destinationsOf(Alarm alarm) {
    return Router.route(dispatcher.destinations(), alarm, true, Set.of());
  }

  /** Likewise, one that cannot be read. */
  public List<Destination> destinationsOf(Item.UnreadableAlarm alarm) {
    return Router.routeUnreadable(dispatcher.destinations(), alarm.origin().bed(), Set.of());
  }

  /** Replaces the assignments with a CSV, or throws {@link BadInputException} and keeps the old. */
  public void assign(byte[] csv) throws IOException {
    options.site().assign(csv, topology::recordChange, options.clock().instant());
    topology.shareAssignments(csv);
  }
}
