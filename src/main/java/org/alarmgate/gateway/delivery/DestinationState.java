package org.alarmgate.gateway.delivery;

import org.alarmgate.ledger.Destination;

/** A declared destination with its queue, and whether it answers. */
public record DestinationState(Destination destination, Outbox outbox, Reachability reachability) {
  public String name() {
    return destination.name();
  }

  public DestinationStatus status() {
    return new DestinationStatus(
        destination,
        reachability.isTried(),
        reachability.problem(),
        reachability.unreachableFor(),
        outbox.size(),
        outbox.oldest(),
        outbox.longestWait());
  }
}
