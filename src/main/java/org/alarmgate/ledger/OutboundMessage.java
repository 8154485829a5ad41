package org.alarmgate.ledger;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Decision;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.signal.Waveform;

/**
 * All that a destination's message is made from.
 *
 * @param unchanged send the source's own bytes: it is unreadable, or the mode was shadow
 * @param payload the bytes of an earlier try, which a resend must repeat (S1)
 * @param lateness as its first try told it; empty until it has been tried
 */
public record OutboundMessage(
    AlarmMessage source,
    boolean unchanged,
    Outcome outcome,
    List<Waveform> strip,
    Optional<byte[]> payload,
    Optional<Lateness> lateness) {
  public static OutboundMessage of(Decision decision) {
    return new OutboundMessage(
        decision.message(),
        !decision.message().readable(),
        decision.outcome(),
        List.of(),
        Optional.empty(),
        Optional.empty());
  }

  /** For a pager that is told no verdict: in shadow mode, or because there will be none. */
  public static OutboundMessage unscored(AlarmMessage source, boolean unchanged, String reason) {
    Outcome outcome =
        new Outcome(
            source.alarmId(),
            source.sequence(),
            source.alarm(),
            source.time(),
            source.endTime(),
            Assessment.unscored(reason, ""),
            Action.FORWARDED,
            Duration.ZERO,
            source.receivedAt());
    return new OutboundMessage(
        source,
        unchanged || !source.readable(),
        outcome,
        List.of(),
        Optional.empty(),
        Optional.empty());
  }

  public static OutboundMessage shadow(AlarmMessage source) {
    return unscored(source, true, "shadow mode");
  }

  public OutboundMessage tried(Optional<byte[]> bytes, Optional<Lateness> told) {
    return new OutboundMessage(source, unchanged, outcome, strip, bytes, told);
  }
}
