package org.alarmgate.wfdb;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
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
