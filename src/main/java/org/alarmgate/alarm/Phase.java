package org.alarmgate.alarm;

import java.util.Locale;

/** Where in its life an alarm is (IHE PCD TF-2 B.8.5). */
public enum Phase {
  START,
  START_ONLY,
  TPOINT,
  PRESENT,
  CONTINUE,
  UPDATE,
  ESCALATE,
  DEESCALATE,
  INACTIVATE,
  ACKNOWLEDGED,
  STOP,
  END,
  RESET;

  /** Announces a new alarm, whatever came before under the same id. */
  public boolean opens() {
    return this == START || isMomentary();
  }

  /** Nothing more will be said of this alarm: no end follows. */
  public boolean isMomentary() {
    return this == START_ONLY || this == TPOINT;
  }

  /** The alarm is over. */
  public boolean closes() {
    return this == END || this == RESET;
  }

  /** The wire spelling, which has an underscore. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
