package org.alarmgate.campaign;

/** What the monitors send to. */
interface Target {
  /** For a new connection. */
  int port();

  /** A clock that runs only while the target is whole. */
  long upNanos();

  /** Whether nodes may be cut off from each other just now. */
  default boolean isSplit() {
    return false;
  }
}
