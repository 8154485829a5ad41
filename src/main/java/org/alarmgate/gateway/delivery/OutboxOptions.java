package org.alarmgate.gateway.delivery;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.feed.BedNames;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.paging.PageText;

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
    ChartOptions chart,
    PageText text) {
  public OutboxOptions(
      Destination destination, OutboxFormat format, Optional<Duration> expireAfter) {
    this(destination, format, expireAfter, Set.of(), ChartOptions.DEFAULT, PageText.DEFAULT);
  }

  public Function<OutboundMessage, byte[]> writer() {
    return format.writer(chart, text);
  }

  public OutboxOptions with(Destination changed) {
    return new OutboxOptions(changed, format, expireAfter, verdicts, chart, text);
  }

  /** With the destination's own names for the beds, as they are at each message. */
  public OutboxOptions with(Supplier<BedNames> beds) {
    List<String> columns =
        List.of(
            destination.name().toLowerCase(Locale.ROOT),
            destination.isPager()
                ? BedNames.NURSE_CALL
                : format.isForChart() ? BedNames.ADT : BedNames.MONITOR);
    return new OutboxOptions(
        destination,
        format,
        expireAfter,
        verdicts,
        chart,
        text.withBedName(bed -> beds.get().nameOf(bed, columns)));
  }

  /** {@code hasEarlier} tells whether the destination has had a message of this alarm. */
  boolean takes(OutboxEntry.Type type, Outcome outcome, BooleanSupplier hasEarlier) {
    if ((format.isForChart() && outcome.alarm().training())
        || (format.isPagerText() && type == OutboxEntry.Type.REPEAT && hasEarlier.getAsBoolean())) {
      return false;
    }
    boolean selected = verdicts.isEmpty() || verdicts.contains(outcome.assessment().verdict());
    return format.isOncePerAlarm()
        ? selected && outcome.alarm().origin().patient().isKnown() && !hasEarlier.getAsBoolean()
        : selected || hasEarlier.getAsBoolean();
  }
}
