package org.alarmgate.gateway;

import java.time.Clock;
import java.util.Optional;
import java.util.function.Supplier;
import org.alarmgate.feed.Census;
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
    Judge.Onlooker shadow,
    Mode mode,
    Supplier<Policy> policy,
    Census census,
    Clerk clerk,
    Meters meters) {

  /** The rule that holds an alarm; none outside delay mode. */
  Optional<Rule> holding(Situation situation) {
    return mode == Mode.DELAY ? policy.get().holding(situation) : Optional.empty();
  }
}
