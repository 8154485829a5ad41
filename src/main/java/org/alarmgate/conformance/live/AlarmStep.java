package org.alarmgate.conformance.live;

/** One message of an alarm as a scenario asks for it, in PCD-04's words. */
record AlarmStep(
    String name, String event, String text, String type, String phase, String priority) {
  static final AlarmStep KEEP_ALIVE =
      new AlarmStep("keep-alive", "196614^MDC_EVT_ACTIVE^MDC", "keep-alive", "SA", "start", "PN");

  boolean opens() {
    return phase.startsWith("start") || phase.equals("tpoint");
  }

  boolean closes() {
    return phase.equals("end") || phase.equals("reset");
  }

  AlarmStep as(String newPhase) {
    return new AlarmStep(name, event, text, type, newPhase, priority);
  }

  AlarmStep saying(String newText) {
    return new AlarmStep(name, event, newText, type, phase, priority);
  }
}
