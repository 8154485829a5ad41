package org.alarmgate.ledger;

import java.util.List;
import org.alarmgate.alarm.Priority;

/**
 * Where one message goes, and how.
 *
 * @param shadow pagers are to get it at once, as it came
 * @param urgency the highest priority that its alarm has had
 */
public record Routing(
    List<Destination> destinations, boolean shadow, Priority urgency, OutboxEntry.Type type) {}
