package org.alarmgate.console;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.HoldEvent;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.alarm.Words;
import org.alarmgate.config.PolicyFile;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.ledger.query.AlarmDetails;
import org.alarmgate.policy.Mode;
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
  static String matched(AlarmDetails.Details details, List<HoldEvent> events, ZoneId zone) {
    if (!details.progress().heldBy().isEmpty()) {
      return "\"" + details.progress().heldBy() + "\" held it";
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
                    + policy
                        .holding(situation)
                        .map(
                            rule ->
                                "; not held, because "
                                    + mode(details, policy, situation)
                                        .orElseGet(
                                            () -> cause(details, events, outcome.get(), rule)))
                        .orElse(""))
        .orElse("not held; the policy of that time is not on record");
  }

  /** Empty if the alarm was in delay mode, or if the mode is not on record. */
  private static Optional<String> mode(
      AlarmDetails.Details details, Policy policy, Situation situation) {
    Mode setting = details.mode().flatMap(word -> Words.parse(Mode.class, word)).orElse(Mode.DELAY);
    return Optional.of(policy.modeOf(situation.alarm(), situation.time(), setting))
        .filter(mode -> mode != Mode.DELAY)
        .map(mode -> "its mode was " + mode + ", and only delay mode holds alarms");
  }

  private static String cause(
      AlarmDetails.Details details, List<HoldEvent> events, Outcome outcome, Rule rule) {
    Optional<HoldEvent> forbidden =
        events.stream()
            .takeWhile(event -> event.type() != HoldEvent.Type.SCORED)
            .filter(event -> event.type() == HoldEvent.Type.HOLD_FORBIDDEN)
            .findFirst();
    if (forbidden.isPresent()) {
      return forbidden.get().cause();
    }
    boolean escalated =
        details.received().stream()
            .skip(1)
            .map(AlarmDetails.Received::message)
            .filter(message -> !message.receivedAt().isAfter(outcome.decidedAt()))
            .anyMatch(
                message ->
                    message.alarm().phase() == Phase.ESCALATE
                        || message.alarm().priority().isAbove(outcome.alarm().priority()));
    if (escalated) {
      return "it escalated before its verdict";
    }
    if (!outcome.decidedAt().isBefore(details.first().message().receivedAt().plus(rule.hold()))) {
      return "its verdict took longer than that";
    }
    return details.mode().isEmpty()
        ? "of the mode or a safety rule"
        : "its route does not wait for a hold, or the ledger could not record one";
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
        .filter(rule -> rule.hold().isZero())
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
