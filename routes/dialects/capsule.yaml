# Capsule. Written from a public parser's source; not checked against real messages.
version: 1
match:
  - sender: "*CAPSULE*"
  - system: CAPSULE

# PV1-3 may be one string with dashes.
bed:
  pattern: '(?<unit>[^-^]+)-(?:(?<room>[^-^]+)-)?(?<bed>[^-^]+)'

# Signals that Capsule has no code for all come as 27, and are told apart by OBX-4 or OBX-21.
# channels:
#   27@1.99.1.27: ecg II
