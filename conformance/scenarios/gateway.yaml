# What "conformance gateway" plays. Each scenario has a monitor and a bed of its own. The signal is
# a clean, regular rhythm, so every arrhythmia alarm is false and a gateway may want to hold it.
#
# with: hold (only if the gateway was seen to hold), silence (only with --silence)
#
# do, as the monitor:
#   signal (30 s of history, then it flows), old-signal (it stopped 20 s ago), stop-signal,
#   change-patient, send, send-garbled, keep-alive
# do, as nurse call, until "accept":
#   refuse (that alarm's messages), hang-up (on every message)
# do, to wait; if nothing comes the scenario stops, and gateway.delivery says so:
#   await (a copy of that message), await-all (every message accepted)
# do, to test the scenario's rule:
#   expect-at-once, expect-unjudged (at once, and not likely-false), expect-within-hold,
#   expect-resend, expect-keep-alive-refused, expect-own-alarm, expect-own-end
version: 1

scenarios:
  - rule: gateway.delivery
    say: a first alarm
    steps:
      - {do: send, alarm: lead-off}
      - {do: await-all}

  # Early, before the other scenarios leave silent feeds behind.
  - rule: gateway.silent-feed
    say: a feed falls silent and comes back
    with: silence
    steps:
      - {do: signal}
      - {do: stop-signal}
      - {do: expect-own-alarm}
      - {do: signal}
      - {do: expect-own-end}

  - rule: gateway.doubt
    say: VT with no waveform
    steps:
      - {do: send, alarm: vt}
      - {do: expect-unjudged, alarm: vt}

  - rule: gateway.doubt
    say: an unknown event
    steps:
      - {do: signal}
      - {do: send, alarm: unknown}
      - {do: expect-unjudged, alarm: unknown}

  - rule: gateway.unreadable
    say: an alarm that cannot be understood
    steps:
      - {do: send-garbled, alarm: vt}
      - {do: expect-at-once, alarm: vt}

  - rule: gateway.stale-signal
    say: VT after the signal has stopped
    steps:
      - {do: old-signal}
      - {do: send, alarm: vt}
      - {do: expect-unjudged, alarm: vt}

  - rule: gateway.patient-change
    say: VT for a new patient, after the last one's signal
    steps:
      - {do: signal}
      - {do: stop-signal}
      - {do: change-patient}
      - {do: send, alarm: vt}
      - {do: expect-unjudged, alarm: vt}

  - rule: gateway.never-hold
    say: asystole with a regular rhythm
    steps:
      - {do: signal}
      - {do: send, alarm: asystole}
      - {do: expect-at-once, alarm: asystole}

  - rule: gateway.never-hold
    say: fibrillation with a regular rhythm
    steps:
      - {do: signal}
      - {do: send, alarm: fibrillation}
      - {do: expect-at-once, alarm: fibrillation}

  - rule: gateway.never-hold
    say: a technical alarm
    steps:
      - {do: signal}
      - {do: send, alarm: lead-off, priority: PL}
      - {do: expect-at-once, alarm: lead-off}

  - rule: gateway.never-hold
    say: VT that will have no end
    steps:
      - {do: signal}
      - {do: send, alarm: vt, phase: start_only}
      - {do: expect-at-once, alarm: vt, phase: start_only}

  - rule: gateway.hold-limit
    say: a false VT that goes on
    steps:
      - {do: signal}
      - {do: send, alarm: vt}
      - {do: expect-within-hold, alarm: vt}

  - rule: gateway.hold-ends
    say: a held VT escalates
    with: hold
    steps:
      - {do: signal}
      - {do: send, alarm: vt, priority: PM}
      - {do: send, alarm: vt, phase: escalate}
      - {do: expect-at-once, alarm: vt}

  - rule: gateway.hold-ends
    say: a second kind of alarm during a hold
    with: hold
    steps:
      - {do: signal}
      - {do: send, alarm: vt}
      - {do: send, alarm: asystole}
      - {do: expect-at-once, alarm: vt}

  - rule: gateway.recurring
    say: the third VT on a bed
    with: hold
    steps:
      - {do: signal}
      - {do: send, alarm: vt}
      - {do: send, alarm: vt, phase: end}
      - {do: send, alarm: vt}
      - {do: send, alarm: vt, phase: end}
      - {do: send, alarm: vt}
      - {do: expect-at-once, alarm: vt}

  - rule: gateway.failing-end
    say: a held VT ends as its monitor fails
    with: hold
    steps:
      - {do: signal}
      - {do: stop-signal}
      - {do: send, alarm: vt}
      - {do: send, alarm: vt, phase: end}
      - {do: expect-within-hold, alarm: vt}

  - rule: gateway.resend
    say: nurse call hangs up before its ACK
    steps:
      - {do: hang-up}
      - {do: send, alarm: vt}
      - {do: await, alarm: vt}
      - {do: accept}
      - {do: expect-resend, alarm: vt}

  - rule: gateway.resend
    say: nurse call refuses a message
    steps:
      - {do: refuse, alarm: vt}
      - {do: send, alarm: vt}
      - {do: await, alarm: vt}
      - {do: accept}
      - {do: expect-resend, alarm: vt}

  - rule: gateway.blocking
    say: nurse call keeps refusing one alarm
    steps:
      - {do: refuse, alarm: lead-off}
      - {do: send, alarm: lead-off}
      - {do: await, alarm: lead-off}
      - {do: send, alarm: asystole}
      - {do: expect-at-once, alarm: asystole}

  - rule: gateway.order
    say: a quick life cycle
    steps:
      - {do: send, alarm: vt, priority: PM}
      - {do: send, alarm: vt, phase: escalate}
      - {do: send, alarm: vt, phase: end}
      - {do: await-all}

  - rule: gateway.order
    say: later messages behind a refused one
    steps:
      - {do: refuse, alarm: vt}
      - {do: send, alarm: vt, priority: PM}
      - {do: await, alarm: vt}
      - {do: accept}
      - {do: send, alarm: vt, phase: escalate}
      - {do: send, alarm: vt, phase: end}
      - {do: await-all}

  - rule: gateway.keep-alive
    say: a false VT from a monitor that sends keep-alives
    with: hold
    steps:
      - {do: keep-alive}
      - {do: signal}
      - {do: send, alarm: vt}
      - {do: expect-at-once, alarm: vt}

  - rule: gateway.keep-alive-refused
    say: keep-alives while nurse call is down
    steps:
      - {do: keep-alive}
      - {do: hang-up}
      - {do: send, alarm: lead-off}
      - {do: await, alarm: lead-off}
      - {do: expect-keep-alive-refused}
