package org.alarmgate.conformance.check;

/** A coded value as it was sent. */
record Term(String id, String name, String system) {
  static final int ALARM = 196616;

  /** The partitions of IEEE 11073-10101: a code is partition × 65536 + term. */
  static final int MEASUREMENTS = 2;

  static final int EVENTS = 3;
  static final int UNITS = 4;

  /** It says so, or names no system and looks like one. */
  boolean isMdc() {
    return system.equals("MDC") || (system.isEmpty() && name.startsWith("MDC_"));
  }

  /** The number, whatever the system; -1 when it is none. */
  int digits() {
    return Numbers.isDigits(id) && id.length() <= 9 ? Integer.parseInt(id) : -1;
  }

  /** The MDC number, or -1. A standard event has an odd twin, which counts as the even one. */
  int number() {
    int number = isMdc() || system.isEmpty() ? digits() : -1;
    return number >= 196608 && number <= 258045 ? number & ~1 : number;
  }

  int partition() {
    return number() >> 16;
  }

  @Override
  public String toString() {
    return name.isEmpty() && system.isEmpty()
        ? id
        : id + "^" + name + (system.isEmpty() ? "" : "^" + system);
  }
}
