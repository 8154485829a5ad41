package org.alarmgate.wfdb;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Kind;
import org.alarmgate.signal.Waveform;

/**
 * A WFDB record in memory.
 *
 * @param kind the alarm that a header comment names, such as {@code #Asystole}
 * @param trueAlarm the label in a header comment: {@code #True alarm} or {@code #False alarm}
 * @param signals no two have the same channel
 */
public record Recording(
    String name, Optional<Kind> kind, Optional<Boolean> trueAlarm, List<Signal> signals) {
  public Recording {
    signals = List.copyOf(signals);
  }

  /** Refuses a record of more samples than the heap has room for while it is read. */
  static void requireRoom(long samples, String place) {
    long most = Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 32);
    if (samples > most) {
      throw new BadInputException(
          "%s: has over %s samples, for which the heap is too small; name one segment, or raise -Xmx in JAVA_OPTS"
              .formatted(place, most));
    }
  }

  public Duration length() {
    double seconds =
        signals.stream().mapToDouble(s -> s.samples().length / s.rateHz()).max().orElse(0);
    return Duration.ofNanos(Math.round(seconds * 1e9));
  }

  /** Every signal, with the record's first sample at {@code start}. */
  public List<Waveform> waveforms(Instant start) {
    return signals.stream().map(signal -> signal.startingAt(start)).toList();
  }
}
