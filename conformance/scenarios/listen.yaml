# What "conformance listen" asks of the tester, and how it answers the alarm message that follows.
# do: accept, answer-late, refuse, stay-silent or hang-up
version: 1

scenarios:
  - say: Let the waveforms run for 20 s with no alarm. Then raise an arrhythmia alarm, such as VT
    steps: [{do: accept}]
  - say: Let that alarm end. Its ACK will come late
    steps: [{do: answer-late}]
  - say: Raise an alarm. It will be refused once
    steps: [{do: refuse}]
  - say: Let that alarm end. It will get no ACK the first time
    steps: [{do: stay-silent}]
  - say: Raise an alarm. The connection will be closed before its ACK
    steps: [{do: hang-up}]
  - say: Let that alarm end
    steps: [{do: accept}]
