# For monitors and gateways that wait to be called. Set connect.url to use it.

- route:
    id: connect
    precondition: "'{{connect.url}}' != ''"
    # Starts after the outboxes and stops before them, like the route 'monitors'.
    startupOrder: 9004
    from:
      uri: "alarmgate:connect?url=RAW({{connect.url}})&query=RAW({{connect.query}})&keepAlive=RAW({{connect.keep-alive}})&keepAliveEvery={{connect.keep-alive-every}}&silence={{connect.silence}}&ack={{connect.ack}}"
      steps:
        - to: "alarmgate:intake"
