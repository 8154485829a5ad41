# What "conformance drive" sends. A scenario's rule passes if every message is accepted.
# over: mllp, wctp, fhir, tap, espa; all unless given
# with: annotation, evidence, non-ascii, choices, twice, split, burst
version: 1

scenarios:
  - rule: drive.life-cycle
    say: an alarm starts, escalates and ends
    steps:
      - {do: send, alarm: vt, priority: PM}
      - {do: send, alarm: vt, phase: escalate}
      - {do: send, alarm: vt, phase: end}

  - rule: drive.life-cycle
    say: an alarm continues, is silenced, falls in priority and is reset
    over: [mllp, fhir]
    steps:
      - {do: send, alarm: asystole}
      - {do: send, alarm: asystole, phase: continue}
      - {do: send, alarm: asystole, phase: inactivate}
      - {do: send, alarm: asystole, phase: deescalate, priority: PM}
      - {do: send, alarm: asystole, phase: reset, priority: PM}

  - rule: drive.life-cycle
    say: a technical alarm that has no end
    steps:
      - {do: send, alarm: lead-off, phase: tpoint, priority: PL}

  - rule: drive.annotation
    say: an alarm with a verdict
    with: annotation
    steps: &start-and-end
      - {do: send, alarm: vt}
      - {do: send, alarm: vt, phase: end}

  - rule: drive.choices
    say: a page that can be accepted or rejected
    over: wctp
    with: choices
    steps: *start-and-end

  - rule: drive.evidence
    say: an alarm with a minute of waveforms
    over: [mllp, fhir]
    with: evidence
    steps: *start-and-end

  - rule: drive.duplicate
    say: each message twice
    with: twice
    steps: *start-and-end

  - rule: drive.non-ascii
    say: names and text outside ASCII
    over: [mllp, wctp, fhir]
    with: non-ascii
    steps: *start-and-end

  - rule: drive.split
    say: messages in pieces
    over: [mllp, wctp, fhir]
    with: split
    steps: *start-and-end

  - rule: drive.burst
    say: alarms of 20 beds at once
    with: burst
    steps: *start-and-end
