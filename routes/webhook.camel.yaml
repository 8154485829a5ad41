# An example of a destination of your own: set webhook.url, and alarms are posted there as JSON.
# Any Camel endpoint can stand in the 'to'. A message is sent again until the route succeeds.

- route:
    id: webhook
    precondition: "'{{webhook.url}}' != ''"
    from:
      uri: "alarmgate:outbox:webhook?role=record&format=json"
      steps:
        - filter:
            # All alarms. For one unit: "${header.CamelAlarmgateUnit} == 'ICU'"
            simple: "${header.CamelAlarmgateAlarmId} != null"
            steps:
              - setHeader:
                  name: CamelHttpUri
                  constant: "{{webhook.url}}"
              - to: "http://webhook?httpMethod=POST&useSystemProperties=true&connectTimeout=5000&responseTimeout=10000"
