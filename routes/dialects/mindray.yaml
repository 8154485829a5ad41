# Mindray eGateway, N-series and VS900: PCD-01 and PCD-04 with private codes.
version: 1
match:
  - sender: MINDRAY*
  - system: 99MNDRY

events:
  30010: 199946 # V-fib or V-tach, taken as the kind that is never held
  30011: 199942 # ventricular bradycardia
  30012: 199834 # non-sustained V-tach
  30107: 199736 # atrial fibrillation
  30905: 197748 # extremely high
  30906: 197810 # extremely low
  30126: technical # ECG lost
  30202: 197108 # artefact
  30993: 198040 # sensor off
  196680: 196880 # lead off; the standard table has another event under this number

numerics:
  364: 149522 # pulse from the arterial line
