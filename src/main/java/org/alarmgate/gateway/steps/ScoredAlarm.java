package org.alarmgate.gateway.steps;

import java.time.Duration;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.ledger.OutboundMessage;

/**
 * What a caller is told of an alarm message.
 *
 * @param advisedHold what is left of the hold that the policy gives the alarm; zero if none
 */
public record ScoredAlarm(Outcome outcome, Duration advisedHold, State state) {
  /** What the outcome stands for. */
  public enum State {
    /** The alarm's last word on this message. */
    DECIDED,
    /** The present verdict, which the end of a hold will replace. */
    HELD,
    /** No verdict: the message goes on as it came. */
    SHADOW
  }

  static ScoredAlarm of(Outcome outcome) {
    return new ScoredAlarm(outcome, Duration.ZERO, State.DECIDED);
  }

  /** For a message that goes on with no verdict (S2). */
  static ScoredAlarm unscored(AlarmMessage message, String reason) {
    return of(OutboundMessage.unscored(message, false, reason).outcome());
  }

  /** Whether the hold step has more to do with it than to keep its order. */
  boolean concernsHold() {
    return state == State.HELD || outcome.action() != Action.FORWARDED;
  }
}
