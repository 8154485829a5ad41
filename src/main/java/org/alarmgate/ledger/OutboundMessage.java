package org.alarmgate.ledger;

import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.signal.Waveform;

/**
 * All that a destination's message is made from. It does not change once the message is ready.
 *
 * @param unchanged send the report's own bytes: it is unreadable, or the mode was shadow
 * @param payload the bytes of an earlier try, which a resend must repeat (S1)
 */
public record OutboundMessage(
    AlarmMessage source,
    boolean unchanged,
    Outcome outcome,
    List<Waveform> strip,
    Optional<byte[]> payload) {}
