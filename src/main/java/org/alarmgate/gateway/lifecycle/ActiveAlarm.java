package org.alarmgate.gateway.lifecycle;

import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;

/**
 * An alarm that has not ended.
 *
 * @param age since its first message
 * @param silence since its last
 * @param holdLeft empty unless it is being held
 * @param rule that holds or held it; empty if none
 */
public record ActiveAlarm(
    UUID id,
    Alarm alarm,
    Assessment assessment,
    Duration age,
    Duration silence,
    Optional<Duration> holdLeft,
    String rule) {}
