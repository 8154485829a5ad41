# Rules for any input. The keys are described in ../README.md.
version: 1

rules:
  - id: input.empty
    severity: error
    source: STATEMENT
    title: There is something to check
    problem: There is nothing to check
    fix: Check the capture, or the address that the other system sends to.

  - id: input.size
    severity: error
    source: STATEMENT
    title: A message is at most 16 MiB
    problem: A message is over 16 MiB
    fix: Send waveforms in shorter blocks.

  - id: input.kind
    severity: warning
    source: TF 3
    title: The message is of a kind that the kit has rules for
    problem: The message is of a kind that the kit has no rules for
    fix: Nothing, if it is not meant as an alarm, a status, a waveform or a measurement. Its content was not checked.
