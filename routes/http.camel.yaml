# What the gateway serves on http.port.

- route:
    id: live
    from:
      uri: "platform-http:/health/live"
      steps:
        - removeHeaders: "*"
        - setHeader:
            name: Content-Type
            constant: application/json
        - setBody:
            constant: '{"status":"UP"}'

- route:
    id: ready
    from:
      uri: "platform-http:/health/ready"
      steps:
        - to: "alarmgate:ready"

- route:
    id: metrics
    from:
      uri: "platform-http:/metrics"
      steps:
        - process:
            ref: prometheus

- route:
    id: fhir
    precondition: "'{{nurse-call.url}}' != ''"
    # Starts after the outboxes and stops before them, like the route 'monitors'.
    startupOrder: 9001
    from:
      uri: "platform-http:/fhir?matchOnUriPrefix=true"
      steps:
        - to: "alarmgate:fhir"

- route:
    id: score
    startupOrder: 9003
    from:
      uri: "platform-http:/score"
      steps:
        - to: "alarmgate:score-http"

- route:
    id: wctp
    startupOrder: 9002
    from:
      uri: "platform-http:/wctp?matchOnUriPrefix=true"
      steps:
        - to: "alarmgate:wctp"
