package org.alarmgate.ledger;

import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Outcome;

/**
 * An alarm as a restart finds it.
 *
 * @param outcome after its last decided message
 * @param undecided its later messages, in order
 * @param holdBegun whether the policy had begun to hold it
 */
public record StoredAlarm(
    Report first,
    Report latest,
    Optional<Outcome> outcome,
    List<Report> undecided,
    boolean holdBegun) {}
