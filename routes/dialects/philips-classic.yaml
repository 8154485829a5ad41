# Philips classic HL7 export: a result for each bed every 5 s, with the alarms as screen text.
version: 1
match:
  - sender: ""
    hl7: "2.3"
  - system: MDIL*

# Its times have no offset. This machine's zone is assumed unless you set one.
# time-zone: America/New_York

# The bed's label is followed by numbers of the central station's own.
bed:
  fields: {unit: PV1-3.1.1, room: PV1-3.2.1, bed: PV1-3.3.1}

hex-codes: MDIL

screen:
  type: TX
  system: MDIL-ALERT
  levels:
    1: high # red
    2: medium # yellow
    3: low # short yellow
    5: medium, technical # hard INOP
    6: low, technical # soft INOP

# The first pattern that matches the whole text, less its leading stars, decides.
texts:
  - {pattern: 'asystole', is: asystole}
  - {pattern: 'v(ent)?[- ]?fib.*', is: ventricular-fibrillation}
  - {pattern: 'v(ent)?[- ]?tach', is: ventricular-tachycardia}
  - {pattern: '(x|extreme ?)tachy.*', is: extreme-tachycardia}
  - {pattern: '(x|extreme ?)brady.*', is: extreme-bradycardia}
  - {pattern: 'apnea.*', is: 199680}
  - {pattern: 'desat.*', is: 199854}
  - {pattern: 'pause', is: 199716}
  - {pattern: 'pacer not pacing', is: 199790}
  - {pattern: 'pacer not capt.*', is: 199710}
  - {pattern: 'STE .*|ST Multi .*', is: other}
  # A red alarm: the line may be open and the patient bleeding, so it is not merely technical.
  - {pattern: '.+ disconnect', is: other}
  - {pattern: '.*leads? off', is: 196880}
  - {pattern: 'no data monitor', is: 196748}
  - {pattern: '(?<parameter>\S+) (?<value>-?[\d.]+) ?> ?(?<limit>-?[\d.]+)', is: limit-high}
  - {pattern: '(?<parameter>\S+) (?<value>-?[\d.]+) ?< ?(?<limit>-?[\d.]+)', is: limit-low}
  - {pattern: '(?<parameter>\S+) high', is: limit-high}
  - {pattern: '(?<parameter>\S+) low', is: limit-low}

# The parameters of those texts.
numerics:
  HR: 147842
  Pulse: 149530
  RR: 151562
  SpO2: 150456
  ABPs: 150037
  ABPd: 150038
  ABPm: 150039
  ARTs: 150033
  ARTd: 150034
  ARTm: 150035
  NBPs: 150021
  NBPd: 150022
  NBPm: 150023
  PAPm: 150047
  CVPm: 150087
  ICPm: 153611
  CPP: 153604
