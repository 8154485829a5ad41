# Comen ND series. Checked against the layout of one public capture of waveforms, and no alarm.
version: 1
match:
  - sender: NDMonitor
  - system: 99COMEN

# Its ECG is 12-bit counts with no unit. The step is an assumption: a range of 10 mV.
# Measure it with a simulator's 1 mV signal before a strip is used for anything but rhythm.
scales:
  ecg: {step: 0.00244, zero: 2048}
