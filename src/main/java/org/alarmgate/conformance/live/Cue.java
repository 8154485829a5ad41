package org.alarmgate.conformance.live;

/** One message of an alarm as a scenario asks for it, in PCD-04's words. */
record Cue(String name, String event, String text, String type, String phase, String priority) {
  static final Cue KEEP_ALIVE =
      new Cue("keep-alive", "196614^MDC_EVT_ACTIVE^MDC", "keep-alive", "SA", "start", "PN");

  boolean opens() {
    return phase.startsWith("start") || phase.equals("tpoint");
  }

  boolean closes() {
    return phase.equals("end") || phase.equals("reset");
  }

  Cue as(String newPhase) {
    return new Cue(name, event, text, type, newPhase, priority);
  }

  Cue saying(String newText) {
    return new Cue(name, event, newText, type, phase, priority);
  }
}
