package org.alarmgate.limits;

import java.util.Arrays;
import java.util.Locale;

/**
 * What the curves say of an alarm at one moment, before the camera is heard.
 *
 * @param words a lower-case phrase that is true of the signal
 */
record Finding(Grade grade, String words) {
  /** In the order in which one finding overrules another. */
  enum Grade {
    /** There is no signal to judge by. */
    BLIND,
    /** The signal is inside the limit, and nothing explains the alarm. */
    NORMAL,
    /** An artifact explains the alarm, and the signal shows that the patient is as before. */
    ARTIFACT,
    /** As {@link #ARTIFACT}, but only if staff are seen handling the patient. */
    HANDLING,
    DOUBTFUL,
    /** The signal shows what the alarm says. */
    CONFIRMED;

    Finding because(String format, Object... parts) {
      Object[] rounded =
          Arrays.stream(parts).map(p -> p instanceof Double d ? Math.round(d) : p).toArray();
      return new Finding(this, String.format(Locale.ROOT, format, rounded));
    }
  }
}
