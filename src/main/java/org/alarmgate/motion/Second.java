package org.alarmgate.motion;

import org.alarmgate.signal.MotionLevels;

/** What one second of video showed. */
public sealed interface Second {
  /** Whole seconds since the start of a file, or since 1970 for a camera. */
  long number();

  /** A second with evidence. */
  record Seen(long number, MotionLevels levels) implements Second {}

  /** A second without. */
  record Unusable(long number, UnusableReason reason) implements Second {}
}
