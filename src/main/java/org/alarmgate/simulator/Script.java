package org.alarmgate.simulator;

import org.alarmgate.alarm.Kind;

/** What happens to a simulated patient, and the alarm that a monitor would raise for it. */
public sealed interface Script permits Scenario, LimitScenario {
  Kind kind();

  /** Whether the alarm says what is so. */
  boolean isTrueAlarm();

  /** From the start of the episode to the alarm. */
  double leadSeconds();

  /** From the alarm to its end. */
  int alarmSeconds();

  /** What really happened, as a phrase. */
  String story();

  /** What goes on at the bed during the episode. */
  Scene scene();
}
