# Nihon Kohden numerics. Written from two public examples; no alarm or waveform has been seen.
version: 1
match:
  - sender: NIHON KOHDEN

numerics:
  "007000": 150456 # SpO2
  "007001": 149530 # pulse
  "009000": 150021 # cuff systolic
  "009001": 150022 # cuff diastolic
  "009002": 150023 # cuff mean
