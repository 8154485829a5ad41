# Rules for an alarm gateway, as seen from outside. The keys are described in ../README.md.
version: 1

rules:
  - id: gateway.ack
    severity: error
    source: [SAFETY S1, TF 3.4.4.1.5]
    title: Each alarm is acknowledged
    problem: An alarm was not acknowledged
    fix: Answer CA or AA with the alarm's MSH-10 in MSA-2, once the alarm is stored.

  - id: gateway.delivery
    severity: error
    source: SAFETY S1
    title: Each acknowledged message reaches nurse call
    problem: An acknowledged message did not reach nurse call
    fix: Store it before the ACK, and keep it until nurse call has accepted it.

  - id: gateway.resend
    severity: error
    source: SAFETY S1
    title: A message that nurse call did not accept is sent again
    problem: A message that nurse call did not accept was not sent again
    fix: Count only a positive ACK with the right MSA-2 as delivery.

  - id: gateway.resend-same
    severity: error
    source: SAFETY S1
    title: A resend is the same bytes
    problem: A resend differs from the first try
    fix: Make the message from stored data alone.

  - id: gateway.intact
    severity: warning
    source: STATEMENT
    title: The monitor's segments arrive unchanged
    problem: The monitor's segments were changed
    fix: Add segments, and leave the original ones as they were.

  - id: gateway.doubt
    severity: error
    source: SAFETY S2
    title: An alarm that cannot be judged goes on at once
    problem: An alarm that cannot be judged did not go on at once
    fix: Forward an alarm with no waveform or an unknown event without holding it or calling it false.

  - id: gateway.unreadable
    severity: error
    source: SAFETY S2
    title: An alarm that cannot be understood goes on at once
    problem: An alarm that cannot be understood did not go on at once
    fix: Forward it as it came.

  - id: gateway.stale-signal
    severity: error
    source: SAFETY S3
    title: Signal that stops before the alarm is no evidence against it
    problem: Signal that stops before the alarm was taken as evidence against it
    fix: Require usable signal up to the alarm's own time.

  - id: gateway.hold-limit
    severity: error
    source: SAFETY S4
    title: A hold has a limit
    problem: A hold went past its limit
    fix: Count the hold from the alarm's arrival on a monotonic clock, and release it at the limit.

  - id: gateway.hold-ends
    severity: error
    source: SAFETY S4
    title: A rise in priority or a second kind of alarm ends a hold
    problem: A hold outlasted a rise in priority or a second kind of alarm
    fix: Release a bed's held alarm when either arrives.

  - id: gateway.never-hold
    severity: error
    source: SAFETY S5
    title: Asystole, fibrillation, technical alarms and alarms with no end are never held
    problem: An asystole, a fibrillation, a technical alarm or an alarm with no end was held
    fix: Exempt them from the hold policy.

  - id: gateway.recurring
    severity: error
    source: SAFETY S5
    title: The third alarm of a kind in five minutes is not held
    problem: The third alarm of a kind in five minutes was held
    fix: Count each bed's alarms by kind.

  - id: gateway.failing-end
    severity: error
    source: SAFETY S6
    title: An end with no signal behind it does not cancel a held alarm
    problem: An end with no signal behind it cancelled a held alarm
    fix: Let an end cancel a page only while the bed's data still flows.

  - id: gateway.order
    severity: error
    source: SAFETY S7
    title: An alarm's messages arrive in order
    problem: An alarm's messages arrived out of order
    fix: Send an alarm's next message only after the last was accepted.

  - id: gateway.blocking
    severity: error
    source: SAFETY S7
    title: A message that nurse call rejects blocks no other alarm
    problem: A message that nurse call rejects blocked another alarm
    fix: Queue by alarm, and go on with the others while one waits to be tried again.

  - id: gateway.patient-change
    severity: error
    source: SAFETY S8
    title: One patient's signal does not judge another's alarm
    problem: One patient's signal judged another's alarm
    fix: Clear a bed's history when its patient changes.

  - id: gateway.silent-feed
    severity: error
    source: SAFETY S9
    title: A silent feed raises an alarm, which ends when it is back
    problem: A silent feed raised no alarm, or that alarm did not end
    fix: Watch each feed, and tell nurse call with a technical alarm.

  - id: gateway.keep-alive
    severity: error
    source: [SAFETY S10, TF L]
    title: The alarms of a monitor that sends keep-alives are not held
    problem: An alarm of a monitor that sends keep-alives was held
    fix: Never hold them. The monitor may have muted itself on the strength of your ACK.

  - id: gateway.keep-alive-refused
    severity: error
    source: [SAFETY S10, TF L]
    title: Keep-alives are refused while nurse call cannot be reached
    problem: A keep-alive was not refused while nurse call could not be reached
    fix: Answer CE, so that the monitor turns its own sound on.
