package org.alarmgate.alarm;

import java.util.List;
import java.util.Optional;

/**
 * An alarm as a restart finds it.
 *
 * @param outcome after its last decided message
 * @param undecided its later messages, in order
 * @param holdBegun whether the policy had begun to hold it
 */
public record StoredAlarm(
    AlarmMessage first,
    AlarmMessage latest,
    Optional<Outcome> outcome,
    List<AlarmMessage> undecided,
    boolean holdBegun) {}
