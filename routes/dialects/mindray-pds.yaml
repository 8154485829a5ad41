# Mindray PDS realtime results. MSH-10 is the kind of message, and no message names a bed.
version: 1
match:
  - sender: ""
    hl7: 2.3.1

# bed:
#   addresses:
#     192.0.2.11: ICU^^1

screen:
  type: CE
  value: coded
  ignore: [2040, 2041]
  # That each message is the whole list, and what the levels mean, is not confirmed by Mindray.
  lists: {54: physiological, 56: technical}
  levels: {1: high, 2: medium, 3: low, 4: none}

texts:
  - {pattern: 'asystole', is: asystole}
  - {pattern: 'v-?fib.*', is: ventricular-fibrillation}
  - {pattern: 'v-?tach?', is: ventricular-tachycardia}
  - {pattern: 'extreme brady.*', is: extreme-bradycardia}
  - {pattern: 'extreme tachy.*', is: extreme-tachycardia}
  - {pattern: '(?<parameter>.+) too high', is: limit-high}
  - {pattern: '(?<parameter>.+) too low', is: limit-low}
  - {pattern: '.*sensor off', is: 198040}
  - {pattern: '.*lead off', is: 196880}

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
  Art-Sys: 150033
  Art-Dia: 150034
  Art-Mean: 150035
  CVP-Mean: 150087
