package org.alarmgate.alarm;

import java.time.OffsetDateTime;
import java.util.Optional;

/**
 * What one message from a monitor says about one alarm.
 *
 * @param text what the monitor displays; may be empty
 * @param time of this phase, on the monitor's clock; empty when the message gives none
 */
public record Alarm(
    Origin origin,
    AlarmId id,
    Kind kind,
    Code event,
    String text,
    Measurement source,
    Priority priority,
    Phase phase,
    AlarmState state,
    Optional<OffsetDateTime> time) {}
