# A site with three units, each with its own nurse call. Run it with
#   bin/alarmgate run --config routes/examples/three-units
# docs/connect-nurse-call.md explains it.

- route:
    id: monitors
    # Starts last and stops first, so that a clean stop can empty the outboxes.
    startupOrder: 9000
    from:
      uri: "alarmgate:listen?host={{bind}}&port={{mllp.port}}&tls={{mllp.tls}}&allow=RAW({{mllp.allow}})"
      steps:
        - to: "alarmgate:intake"

- route:
    id: micu
    from:
      uri: "alarmgate:outbox:micu?unit=MICU&expireAfter=10m&probe=mllp://127.0.0.1:2581"
      steps:
        - to: "alarmgate:send?url=mllp://127.0.0.1:2581"

- route:
    id: sicu
    from:
      uri: "alarmgate:outbox:sicu?unit=SICU&expireAfter=10m&probe=mllp://127.0.0.1:2582"
      steps:
        - to: "alarmgate:send?url=mllp://127.0.0.1:2582"

# The cardiac unit's monitors give it two names.
- route:
    id: cardiac
    from:
      uri: "alarmgate:outbox:cardiac?unit=CCU*,CVICU&expireAfter=10m&probe=mllp://127.0.0.1:2583"
      steps:
        - to: "alarmgate:send?url=mllp://127.0.0.1:2583"

# Gets the alarms of every other unit, such as one whose name is misspelt on a monitor.
- route:
    id: switchboard
    from:
      uri: "alarmgate:outbox:switchboard?otherwise=true&probe=mllp://127.0.0.1:2584"
      steps:
        - log: "An alarm for the switchboard: ${header.CamelAlarmgateAlarmId}"
        - to: "alarmgate:send?url=mllp://127.0.0.1:2584"

- route:
    id: ready
    from:
      uri: "platform-http:/health/ready"
      steps:
        - to: "alarmgate:ready"
