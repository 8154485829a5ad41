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
