package org.alarmgate.gateway;

import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.gateway.lifecycle.ActiveAlarm;
import org.alarmgate.ledger.Ledger;

/**
 * What an operator can see of a running gateway or its whole cluster, and do to it. Thread-safe.
 */
public final class Operations {

  private final GatewayOptions options;
  private final Topology topology;

  Operations(GatewayOptions options, Topology topology) {
    this.options = options;
    this.topology = topology;
  }

  public GatewayOptions options() {
    return options;
  }

  /** For small writes. Alarms wait behind whatever is asked of it. */
  public Ledger ledger() {
    return topology.ledger();
  }

  /** For queries, which no alarm waits behind. The caller closes it. */
  public Ledger reader() {
    return topology.reader();
  }

  public List<ActiveAlarm> active() {
    return topology.active();
  }

  /** Ends an alarm's hold now. False if it is not being held. */
  public boolean release(UUID alarmId) {
    return topology.release(alarmId);
  }

  public Overview overview() {
    return topology.overview();
  }

  /** Gives how many go again. */
  public int retryParked() {
    return topology.retryParked();
  }

  /** Replaces the assignments with a CSV, or throws {@link BadInputException} and keeps the old. */
  public void assign(byte[] csv) throws IOException {
    options.site().assign(csv, topology::recordChange, options.clock().instant());
    topology.shareAssignments(csv);
  }
}
