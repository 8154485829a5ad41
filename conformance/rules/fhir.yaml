# Rules for FHIR. The profiles are in ../fhir. The keys are described in ../README.md.
version: 1

rules:
  - id: fhir.syntax
    severity: error
    source: FHIR
    title: The document is a resource in well-formed JSON or XML
    problem: The document is no resource in well-formed JSON or XML
    fix: Correct the syntax at that place, and give a JSON resource its resourceType.

  - id: fhir.valid
    severity: error
    source: FHIR
    title: HAPI's validator finds no error
    problem: HAPI's validator finds an error
    fix: Correct the element as the validator says.

  - id: fhir.advice
    severity: warning
    source: FHIR
    title: HAPI's validator has no warning
    problem: HAPI's validator has a warning
    fix: Consider what it says. It runs offline, so it cannot fetch other guides' profiles.

  - id: fhir.release
    severity: warning
    source: FHIR
    title: The resource is R4, which the validator knows
    problem: The resource is not R4, so the validator cannot check it
    fix: Nothing, if the receiver takes R5 or R6, as Alarmgate does. Only the kit's own rules were applied.

  - id: fhir.mdc-code
    severity: error
    source: POCD
    title: An MDC code is a decimal number
    problem: An MDC code is not a decimal number
    fix: Put the number in code and the reference name in display.

  - id: fhir.samples
    severity: error
    source: FHIR
    title: SampledData has an origin, a spacing, dimensions and numbers
    problem: SampledData lacks an origin, a spacing, dimensions or numbers
    fix: Give all four, with decimals or E, L and U as data, and a whole number of points.

  - id: fhir.separator
    severity: warning
    source: FHIR
    title: Samples are separated by one space
    problem: Samples are not separated by one space
    fix: Remove line breaks, doubled spaces and no-break spaces from data.

  - id: fhir.rate
    severity: warning
    source: POCD
    title: An ECG, pleth or pressure waveform has at least 20 samples a second
    problem: An ECG, pleth or pressure waveform has under 20 samples a second
    fix: Check the unit of the spacing. R4's period is in milliseconds.

  - id: fhir.alert
    severity: warning
    source: R6
    title: A DeviceAlert has a status, an event and a subject that agree
    problem: A DeviceAlert's status, event or subject is missing, or they disagree
    fix: Correct the element. An alert that is completed is no longer present.
    values: [in-progress, completed, entered-in-error, unknown]

  - id: fhir.alert-code
    severity: warning
    source: [MDC, R6]
    title: A DeviceAlert's event and systems are ones that the kit knows
    problem: A DeviceAlert has an event or a system that the kit does not know
    fix: Check the event against the MDC table, and the system against the ballot that you follow.
