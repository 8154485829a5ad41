package org.alarmgate.features.measures;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.alarmgate.alarm.Words;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Samples;
import org.alarmgate.signal.Trace;
import org.alarmgate.signal.Waveform;

/**
 * The signal that a method needs: one channel of a type, up to the alarm, at a fixed rate.
 *
 * @param window how much must be there, but for {@link #MAX_MISSING_SECONDS}
 */
public record Strip(Channel.Type type, Duration window, double rateHz) {
  private static final double MAX_MISSING_SECONDS = 2;

  /** Below these rates a QRS complex or an upstroke has lost its shape. */
  private static final double MIN_ECG_HZ = 50;

  private static final double MIN_PULSE_HZ = 20;

  /** In mV or mmHg; no body gives more. */
  private static final float IMPOSSIBLE = 1e4f;

  public boolean isIn(SignalAnalysis analysis) {
    return source(analysis).isPresent();
  }

  /** Why no channel will do, in words for a nurse; empty if one will. */
  public Optional<String> lacks(SignalAnalysis analysis) {
    if (isIn(analysis)) {
      return Optional.empty();
    }
    String what =
        switch (type) {
          case ECG -> "ECG";
          case ABP -> "arterial pressure";
          default -> Words.of(type);
        };
    return Optional.of(
        candidates(analysis).findAny().isEmpty()
            ? "the model needs " + what + ", and there is none"
            : "the model needs " + window.toSeconds() + " s of " + what + " up to the alarm");
  }

  /** The window with its gaps bridged, pleth scaled to a span of 1; zeros if no channel will do. */
  public float[] read(SignalAnalysis analysis) {
    return Samples.bridge(read(analysis, window));
  }

  /** As {@link #read}, but from the first valid sample of the whole history. */
  public float[] readHistory(SignalAnalysis analysis) {
    float[] all = read(analysis, Evidence.HISTORY);
    int first = 0;
    while (first < all.length - count(window) && Float.isNaN(all[first])) {
      first++;
    }
    return Samples.bridge(Arrays.copyOfRange(all, first, all.length));
  }

  private float[] read(SignalAnalysis analysis, Duration length) {
    Optional<Waveform> source = source(analysis);
    if (source.isEmpty()) {
      return new float[count(window)];
    }
    Instant alarm = analysis.alarmAt();
    Waveform cut = source.get().slice(alarm.minus(length), alarm);
    float[] samples = Resampler.before(cut, alarm, length, rateHz).samples();
    double span = Samples.span(samples, 0, samples.length);
    double scale = type == Channel.Type.PLETH && span > 0 ? span : 1;
    double origin = type == Channel.Type.PLETH ? Samples.bridge(samples)[0] : 0;
    for (int i = 0; i < samples.length; i++) {
      double value = (samples[i] - origin) / scale;
      samples[i] = Math.abs(value) < IMPOSSIBLE ? (float) value : Float.NaN;
    }
    return samples;
  }

  /** Findings list lead II first, so it is taken whenever it will do. */
  private Optional<Waveform> source(SignalAnalysis analysis) {
    return candidates(analysis)
        .filter(
            waveform -> {
              Trace trace = Trace.before(waveform, analysis.alarmAt(), window);
              return trace.reachesEnd()
                  && trace.missingSeconds(-Resampler.seconds(window), 0) <= MAX_MISSING_SECONDS;
            })
        .findFirst();
  }

  private Stream<Waveform> candidates(SignalAnalysis analysis) {
    double slowest = type == Channel.Type.ECG ? MIN_ECG_HZ : MIN_PULSE_HZ;
    return analysis.waveforms().stream()
        .filter(waveform -> waveform.channel().type() == type && waveform.rateHz() >= slowest);
  }

  private int count(Duration length) {
    return (int) Math.round(Resampler.seconds(length) * rateHz);
  }
}
