package org.alarmgate.gateway.lifecycle;

import java.util.Optional;
import java.util.function.Supplier;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Policy;
import org.alarmgate.policy.Rule;
import org.alarmgate.policy.Situation;

/** Says which rule, if any, holds an alarm that has just got its verdict. */
@FunctionalInterface
public interface HoldPolicy {
  Optional<Rule> ruleFor(Situation situation);

  /** A site's policy as it is at the moment, which holds only the alarms that are in delay mode. */
  static HoldPolicy of(Mode mode, Supplier<Policy> policy) {
    return situation -> {
      Policy now = policy.get();
      return now.modeOf(situation.alarm(), situation.time(), mode) == Mode.DELAY
          ? now.holding(situation)
          : Optional.empty();
    };
  }
}
