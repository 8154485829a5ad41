package org.alarmgate.gateway.delivery;

import org.alarmgate.ledger.Destination;

/**
 * A destination with its queue, and whether it answers.
 *
 * @param removed no route serves it any more, so it gets no new alarms
 */
public record DestinationState(
    Destination destination, Outbox outbox, Reachability reachability, boolean removed) {
  public String name() {
    return destination.name();
  }

  /** Whether a new alarm would reach it at once, as far as is known. */
  public boolean isWorking() {
    return !removed
        && reachability.problem().isEmpty()
        && !outbox.isPaused()
        && !outbox.rejectsAll()
        && !outbox.isStuck();
  }

  public DestinationStatus status() {
    return new DestinationStatus(
        destination,
        reachability.isTried(),
        reachability.problem(),
        reachability.unreachableFor(),
        outbox.size(),
        outbox.oldest(),
        outbox.longestWait(),
        outbox.isPaused(),
        removed);
  }
}
