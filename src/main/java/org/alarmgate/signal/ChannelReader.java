package org.alarmgate.signal;

/**
 * Reads the beats of one channel, having learned the patient's usual one from the earlier signal.
 * For one thread.
 */
sealed interface ChannelReader permits EcgReader, PulseReader {
  Trace trace();

  /** Where a plain detector finds a beat in the whole trace, as samples. */
  int[] marks();

  /** The last {@code seconds}. A lead must have been given its network's marks for them. */
  Rhythm read(double seconds);
}
