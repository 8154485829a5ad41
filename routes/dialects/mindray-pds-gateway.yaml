# The Mindray PDS gateway: a result for each bed, with its alarms as rows. Checked against the layout
# of public reports of its results. No capture with an alarm was found, so try one before go-live.
version: 1
match:
  - sender: Mindray
    hl7: 2.3.1

# PV1-3 is ^^unit&bed&address&port&admitted.
bed:
  fields: {unit: PV1-3.3.1, bed: PV1-3.3.2}

screen:
  type: CE
  value: coded
  rows: {OBX-13: "*_ALM"}
  technical: {OBX-13: TECH*}
  levels: {1: high, 2: medium, 3: low, 4: none}

texts:
  - {pattern: '(?<parameter>.+) too high', is: limit-high}
  - {pattern: '(?<parameter>.+) too low', is: limit-low}

no-value: -100
numerics:
  101: 147842
  102: 148066
  151: 151562
  160: 150456
  170: 150021
  171: 150022
  172: 150023
  200: 150344
  HR: 147842
  RR: 151562
  SpO2: 150456
  T1: 150344
