package org.alarmgate.gateway.delivery;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.OutboundMessage;

/**
 * How a destination's messages are sent.
 *
 * @param expireAfter how long after its end an alarm that is still unsent goes into a summary
 * @param verdicts a record gets an alarm from its first message with one of these on; empty for all
 */
public record OutboxOptions(
    Destination destination,
    OutboxFormat format,
    Optional<Duration> expireAfter,
    Set<Verdict> verdicts,
    ChartOptions chart) {
  public OutboxOptions(
      Destination destination, OutboxFormat format, Optional<Duration> expireAfter) {
    this(destination, format, expireAfter, Set.of(), ChartOptions.DEFAULT);
  }

  public Function<OutboundMessage, byte[]> writer() {
    return format.writer(chart);
  }

  /** {@code hasEarlier} tells whether the destination has had a message of this alarm. */
  boolean takes(Outcome outcome, BooleanSupplier hasEarlier) {
    boolean selected = verdicts.isEmpty() || verdicts.contains(outcome.assessment().verdict());
    return format.isOncePerAlarm()
        ? selected && outcome.alarm().origin().patient().isKnown() && !hasEarlier.getAsBoolean()
        : selected || hasEarlier.getAsBoolean();
  }
}
