package org.alarmgate.gateway.steps;

import java.util.Optional;
import org.alarmgate.feed.Fault;

/**
 * A message as it leaves a step.
 *
 * @param annotated empty if the message goes on as it came
 * @param alarm empty if it is no alarm; of several, the most urgent
 * @param fault the first that was found in reading it
 */
public record ScoredMessage(
    Optional<byte[]> annotated, Optional<ScoredAlarm> alarm, Optional<Fault> fault) {}
