package org.alarmgate.limits;

import java.util.Optional;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Motion;
import org.alarmgate.signal.Evidence;

/**
 * All that is known about one limit alarm.
 *
 * @param motion what the bed's camera saw at the alarm; empty without a working camera
 */
public record LimitCase(
    Alarm alarm, Evidence evidence, Readings readings, Optional<Motion> motion) {}
