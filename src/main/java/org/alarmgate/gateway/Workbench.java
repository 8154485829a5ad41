package org.alarmgate.gateway;

import java.time.Clock;
import java.util.Optional;
import org.alarmgate.feed.Histories;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Policy;
import org.alarmgate.policy.Rule;
import org.alarmgate.policy.Situation;

/** What the handling of every alarm shares. */
record Workbench(
    Loop loop,
    Clock clock,
    Histories histories,
    Judge judge,
    Mode mode,
    Policy policy,
    Clerk clerk,
    Meters meters) {

  /** The rule that holds an alarm; none outside delay mode. */
  Optional<Rule> holding(Situation situation) {
    return mode == Mode.DELAY ? policy.holding(situation) : Optional.empty();
  }
}
