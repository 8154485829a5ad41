package org.alarmgate.gateway.delivery;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.alarmgate.ledger.Destination;

/**
 * A destination and its queue.
 *
 * @param tried whether a delivery or a probe has been tried since the start
 * @param problem why the last one failed
 * @param unreachableFor how long they have all failed
 * @param longestWait of a message in the queue, without its hold
 * @param paused by an operator
 * @param removed no route serves it, but it is still owed messages
 */
public record DestinationStatus(
    Destination destination,
    boolean tried,
    Optional<String> problem,
    Duration unreachableFor,
    int waiting,
    Optional<Instant> oldest,
    Duration longestWait,
    boolean paused,
    boolean removed) {
  public DestinationStatus with(boolean isPaused, boolean isRemoved) {
    return new DestinationStatus(
        destination,
        tried,
        problem,
        unreachableFor,
        waiting,
        oldest,
        longestWait,
        isPaused,
        isRemoved);
  }
}
