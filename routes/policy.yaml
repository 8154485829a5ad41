# Which alarms are held in delay mode, and for how long. The first rule that matches decides; an
# alarm that matches none goes at once. Keys and limits are in docs/configuration.md.
version: 1

rules:
  # The public data has too few true ones to justify a hold.
  - name: never hold asystole or fibrillation
    kind: [asystole, ventricular-fibrillation]
    hold: never

  - name: never hold technical alarms
    kind: technical
    hold: never

  # No end will come, so a hold could only make them late.
  - name: never hold alarms without an end
    phase: [start_only, tpoint]
    hold: never

  - name: never hold the third of a kind in 5 minutes
    repeat: 3
    hold: never

  # A site's exceptions go here, for example:
  # - name: never hold in the cardiac unit
  #   unit: CCU*
  #   hold: never

  - name: hold likely-false arrhythmias
    kind: [ventricular-tachycardia, extreme-bradycardia, extreme-tachycardia]
    verdict: likely-false
    hold: 10s

  # A sustain delay: with no 'verdict', it holds whatever the verdict or lack of one. A value far
  # past its limit, or a worsening trend, still goes at once. 14 s is from Goerges et al. (2009).
  - name: sustain delay for limit alarms
    kind: [limit-high, limit-low]
    priority: [medium, low]
    hold: 14s
