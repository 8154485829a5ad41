# The alarms that scenarios send. Each text begins with TEST, since it may reach a real pager.
version: 1

alarms:
  vt: {event: 199832^MDC_EVT_ECG_V_TACHY^MDC, text: TEST V-Tach, type: SP}
  asystole: {event: 199684^MDC_EVT_ECG_ASYSTOLE^MDC, text: TEST Asystole, type: SP}
  fibrillation: {event: 199806^MDC_EVT_ECG_V_FIB^MDC, text: TEST V-Fib, type: SP}
  lead-off: {event: 196880^MDC_EVT_LEAD_OFF^MDC, text: TEST Lead off, type: ST}
  unknown: {event: 4711^KIT_EVT_UNHEARD_OF^99KIT, text: TEST Private event, type: SP}
