# Every setting is described in docs/configuration.md. The environment (ALARMGATE_MLLP_PORT)
# overrides this file, and --set (--set mllp.port=2575) overrides both.

# shadow: nurse call gets the original bytes. annotate: with a verdict. delay: policy.yaml may hold.
mode: annotate

# Where the gateway listens. 0.0.0.0 takes connections from other machines.
bind: 127.0.0.1
mllp.port: 2575
http.port: 8080

# Where alarms go.
nurse-call.url: mllp://127.0.0.1:2576
# nurse-call.url: wctp+https://paging.example.org/wctp
# nurse-call.url: tap://device-server.example.org:4001
# fallback.url: mllp://backup.example.org:2576
# ehr.url: https://ehr.example.org/fhir
# ehr.identifier-systems: HOSP=urn:oid:1.2.3.4
# ehr.strip: both

# The ledger. It holds patient data and every alarm not yet delivered.
# data-dir: /var/lib/alarmgate
