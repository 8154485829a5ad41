# Philips Efficia CM: alarms come in messages of their own, as screen text. Checked against the
# layout in its manual and in OpenICE's driver notes, and against no capture.
version: 1
match:
  - application: "*Efficia*"
  - application: "*Efficia*"
    system: MDIL*

hex-codes: MDIL

screen:
  type: TX
  system: MDIL-ALERT
  messages: {OBR-4: ALARM}
  # Nothing says that a message lists every alarm, or that one is sent when the last has ended.
  ends: false
  levels:
    1: high # red
    2: medium # yellow

texts:
  - {pattern: '(?<parameter>\S+) high', is: limit-high}
  - {pattern: '(?<parameter>\S+) low', is: limit-low}
  - {pattern: '.*leads? off', is: 196880}

numerics:
  HR: 147842
  Pulse: 149530
  RR: 151562
  SpO2: 150456
