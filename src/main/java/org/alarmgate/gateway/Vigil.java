package org.alarmgate.gateway;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Motion;
import org.alarmgate.alarm.Sighting;
import org.alarmgate.ledger.Report;
import org.alarmgate.signal.Waveform;

/**
 * What the bed says about one alarm: its verdict, and then whatever bears on a hold. It does so
 * whether the alarm is held or not, so that a what-if can tell what a hold would have done. On the
 * loop.
 */
interface Vigil {
  /** Starts, and tells {@code listener} each sighting. The verdict comes within the deadline. */
  void begin(Arrival arrival, Consumer<Sighting.Type> listener);

  /** The gravest so far. */
  Assessment assessment();

  Optional<Motion> motion();

  /** While an alarm is held, all new signal is judged at once. */
  void setHeld(boolean held);

  /** Takes a later message, which may be the end. */
  void follow(Report report, long nanos);

  /**
   * Judges the signal that has come since a likely-false verdict. False if there is none to judge.
   */
  boolean freshen(long dueNanos, Runnable then);

  /** Notes a cause from outside not to hold the alarm. */
  void bar(String cause);

  /** The signal before the alarm, and what was judged after it. */
  List<Waveform> takeStrip();
}
