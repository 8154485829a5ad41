package org.alarmgate.console;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.config.PolicyFile;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.ledger.query.AlarmDetails;
import org.alarmgate.policy.Policy;
import org.alarmgate.policy.Rule;
import org.alarmgate.policy.Situation;

/** Says in words what a policy makes of an alarm. */
final class PolicyText {
  private PolicyText() {}

  /**
   * The ledger names only a rule that held. For any other alarm, the policy that was in force at
   * its arrival is asked again.
   */
  static String matched(AlarmDetails.Details details, ZoneId zone) {
    if (!details.heldBy().isEmpty()) {
      return "\"" + details.heldBy() + "\" held it";
    }
    Optional<Outcome> outcome = details.first().outcome();
    if (outcome.isEmpty()) {
      return "not yet decided";
    }
    Situation situation =
        new Situation(
            outcome.get().alarm(),
            outcome.get().assessment().verdict(),
            details.repeat(),
            LocalDateTime.ofInstant(details.first().message().receivedAt(), zone));
    return details
        .policy()
        .flatMap(PolicyText::parse)
        .map(
            policy ->
                describe(policy, situation)
                    + (policy.holding(situation).isPresent()
                        ? "; not applied, because of the mode or a safety rule"
                        : ""))
        .orElse("not held; the policy of that time is not on record");
  }

  static String describe(Policy policy, Situation situation) {
    Optional<Rule> holding = policy.holding(situation);
    if (holding.isPresent()) {
      return "\""
          + holding.get().name()
          + "\" allows a hold of "
          + Table.plain(holding.get().hold().toMillis() / 1e3)
          + " s";
    }
    return policy
        .firstMatch(situation)
        .map(rule -> "\"" + rule.name() + "\": no hold")
        .orElse(
            situation.verdict() == Verdict.UNSCORED
                ? "an unscored alarm goes at once"
                : "no rule matches, so it goes at once");
  }

  private static Optional<Policy> parse(String text) {
    try {
      return Optional.of(PolicyFile.read(ConfigNode.parse("policy", text)));
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }
}
