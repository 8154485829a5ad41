# The path of an alarm. {{names}} are settings; the endpoints are described in docs/camel.md.
#
#   monitors -> intake -> ledger, score, policy -> one durable outbox for each destination

# With no nurse call, the gateway takes alarms only at /score, where the caller delivers them.
- route:
    id: monitors
    precondition: "'{{nurse-call.url}}' != ''"
    # Starts last and stops first, so that a clean stop can empty the outboxes.
    startupOrder: 9000
    from:
      uri: "alarmgate:listen?host={{bind}}&port={{mllp.port}}&tls={{mllp.tls}}&allow=RAW({{mllp.allow}})"
      steps:
        - to: "alarmgate:intake"

- route:
    id: nurse-call
    precondition: "'{{nurse-call.url}}' != ''"
    from:
      uri: "alarmgate:outbox:nurse-call?role=pager&format={{nurse-call.format}}&probe=RAW({{nurse-call.url}})"
      steps:
        - to: "alarmgate:send?url=RAW({{nurse-call.url}})&timeout={{nurse-call.timeout}}&settings=nurse-call"

# Gets only the alarms that nurse call cannot take.
- route:
    id: fallback
    precondition: "'{{fallback.url}}' != ''"
    from:
      uri: "alarmgate:outbox:fallback?role=pager&format={{fallback.format}}&fallbackFor=nurse-call&probe=RAW({{fallback.url}})"
      steps:
        - to: "alarmgate:send?url=RAW({{fallback.url}})&timeout={{nurse-call.timeout}}&settings=fallback"

- route:
    id: ehr
    precondition: "'{{ehr.url}}' != ''"
    from:
      uri: "alarmgate:outbox:ehr?role=record&format={{ehr.format}}&verdict=RAW({{ehr.verdict}})"
      steps:
        - to: "alarmgate:send?url=RAW({{ehr.url}})&timeout={{ehr.timeout}}&settings=ehr"
