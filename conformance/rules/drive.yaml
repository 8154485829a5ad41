# Rules for a system that receives alarms. The keys are described in ../README.md.
version: 1

rules:
  - id: drive.life-cycle
    severity: error
    source: [TF 3.4, TF B.8.5]
    title: Every phase of an alarm is accepted
    problem: A phase of an alarm was not accepted
    fix: Accept and acknowledge each phase, also those that you do not act on.

  - id: drive.annotation
    severity: error
    source: [TF B.4, STATEMENT]
    title: An alarm with a verdict is accepted
    problem: An alarm with a verdict was not accepted
    fix: Allow an NTE after the event, and ignore rows and components that you do not know.

  - id: drive.duplicate
    severity: error
    source: SAFETY S1
    title: A message that is sent twice is accepted twice, and stored once
    problem: A message that was sent twice was refused, or stored twice
    fix: Acknowledge a resend as you did the first. Delivery is at least once.

  - id: drive.burst
    severity: error
    source: STATEMENT
    title: A burst of alarms is accepted
    problem: A burst of alarms was not accepted
    fix: Keep the bytes that follow a frame, and answer every message.

  - id: drive.non-ascii
    severity: error
    source: [TF B.1, STATEMENT]
    title: Text outside ASCII is accepted
    problem: Text outside ASCII was not accepted
    fix: Decode by MSH-18, the XML declaration or the Content-Type.

  - id: drive.split
    severity: error
    source: [MLLP, STATEMENT]
    title: A message that arrives in pieces is accepted
    problem: A message that arrived in pieces was not accepted
    fix: Read to the end of the frame or body, however many reads that takes.

  - id: drive.evidence
    severity: error
    source: [TF B.7.1, STATEMENT]
    title: An alarm with its waveform is accepted
    problem: An alarm with its waveform was not accepted
    fix: Allow further OBR groups, SampledData, and messages of 100 KB.

  - id: drive.choices
    severity: warning
    source: TF K
    title: A page with choices is accepted
    problem: A page with choices was not accepted
    fix: Support wctp-MCR of WCTP 1.3. Without it nobody can accept or reject a page with one key.

  - id: drive.version
    severity: warning
    source: TF K
    title: A version query is answered
    problem: A version query was not answered
    fix: Answer wctp-VersionQuery with wctp-VersionResponse, or with failure 300.

  - id: drive.status
    severity: warning
    source: TF 3.7
    title: A status or reply comes back for a page
    problem: No status or reply came back for a page
    fix: Post wctp-StatusInfo and wctp-MessageReply to the gateway. Without them it escalates every page.

  - id: drive.status-id
    severity: error
    source: [DTD, TF K]
    title: A status or reply names a page that was sent
    problem: A status or reply names no page that was sent
    fix: Put the page's messageID in responseToMessageID.

  - id: drive.patient
    severity: warning
    source: FHIR search
    title: A test patient is found by identifier
    problem: No test patient was found, so nothing was read back from a chart
    fix: Name a test patient that the server has with --patient, and let the token search for Patient.

  - id: drive.chart
    severity: error
    source: FHIR search
    title: An alarm that was written is found once in its patient's chart
    problem: An alarm that was written is not found exactly once in its patient's chart
    fix: Keep the Observation's subject and identifier, and support Observation?patient=.
