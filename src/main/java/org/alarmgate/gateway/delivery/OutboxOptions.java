package org.alarmgate.gateway.delivery;

import java.time.Duration;
import java.util.Optional;
import org.alarmgate.ledger.Destination;

/**
 * How a destination's messages are sent.
 *
 * @param expireAfter how long after its end an alarm that is still unsent goes into a summary
 */
public record OutboxOptions(
    Destination destination, OutboxFormat format, Optional<Duration> expireAfter) {}
