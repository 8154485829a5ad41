version: 1

# The first match decides. The cardiac unit matches none, and so has the mode of settings.yaml.
modes:
  - {unit: SICU, mode: shadow}
  - {unit: MICU, mode: delay}

rules:
  - name: never hold on weekend nights
    days: [sat, sun]
    time: "19:00-07:00"
    hold: never

  - name: hold likely-false arrhythmias
    kind: [ventricular-tachycardia, extreme-bradycardia, extreme-tachycardia]
    verdict: likely-false
    hold: 10s
