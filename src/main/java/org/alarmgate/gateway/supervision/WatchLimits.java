package org.alarmgate.gateway.supervision;

import java.time.Duration;

/**
 * How long a fault may last before it raises a technical alarm (S9). Zero is for ever.
 *
 * @param destination without an answer
 * @param backlog of the oldest message in an outbox
 * @param feed without a message
 */
public record WatchLimits(Duration destination, Duration backlog, Duration feed) {
  /** A limit of zero is none. */
  public static boolean isOver(Duration time, Duration limit) {
    return !limit.isZero() && time.compareTo(limit) > 0;
  }
}
