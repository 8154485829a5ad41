package org.alarmgate.gateway;

import java.time.Clock;
import java.util.Optional;
import java.util.function.Function;
import org.alarmgate.feed.Histories;
import org.alarmgate.policy.Rule;
import org.alarmgate.policy.Situation;

/**
 * What the handling of every alarm shares.
 *
 * @param holding the rule that holds an alarm; none outside delay mode
 */
record Workbench(
    Loop loop,
    Clock clock,
    Histories histories,
    Judge judge,
    Function<Situation, Optional<Rule>> holding,
    Clerk clerk,
    Meters meters) {}
