package org.alarmgate.training;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Filters;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Samples;
import org.alarmgate.signal.Waveform;

/** A way in which a ward's signal differs from a recording's. */
public enum Condition {
  AS_RECORDED("as recorded", all -> all),
  HOLD("re-scored each second of a 10 s hold", all -> all),
  ONSET("stamped 10 s early, then held 10 s", all -> all),
  LATE_5(5),
  LATE_10(10),
  LATE_20(20),
  PULSES_BEHIND_1("pulses 1 s behind", pulsesLater(1)),
  PULSES_BEHIND_2("pulses 2 s behind", pulsesLater(2)),
  PULSES_BEHIND_5("pulses 5 s behind", pulsesLater(5)),
  PULSES_AHEAD_1("pulses 1 s ahead", pulsesLater(-1)),
  PULSES_AHEAD_2("pulses 2 s ahead", pulsesLater(-2)),
  PULSES_AHEAD_5("pulses 5 s ahead", pulsesLater(-5)),
  ALL_STALE("every channel stops 1 s early", stopping(waveform -> true, 1)),
  ECG_STALE("ECG stops 3 s early", stopping(Condition::isEcg, 3)),
  FIRST_LEAD("first ECG lead only", only("1")),
  SECOND_LEAD("second ECG lead only", only("2")),
  PRESSURE("pressure only", only("A")),
  PLETH("pleth only", only("P")),
  ECG_ONLY("both ECG leads only", only("12")),
  FIRST_LEAD_AND_PRESSURE("first ECG lead and pressure only", only("1A")),
  FIRST_LEAD_AND_PLETH("first ECG lead and pleth only", only("1P")),
  SECOND_LEAD_AND_PRESSURE("second ECG lead and pressure only", only("2A")),
  SECOND_LEAD_AND_PLETH("second ECG lead and pleth only", only("2P")),
  PULSE_ONLY("pressure and pleth only", only("AP")),
  ECG_AND_PRESSURE("both ECG leads and pressure", only("12A")),
  ECG_AND_PLETH("both ECG leads and pleth", only("12P")),
  LEAD_AND_PULSE("first ECG lead, pressure and pleth", only("1AP")),
  SECOND_LEAD_AND_PULSES("second ECG lead, pressure and pleth", only("2AP")),
  SHORT_PULSES(
      "16 s of pressure and pleth only", recorded -> history(16).apply(only("AP").apply(recorded))),
  HISTORY_60("60 s of history", history(60)),
  HISTORY_16("16 s of history", history(16)),
  HISTORY_10("10 s of history", history(10)),
  MONITOR_500(
      "ECG 500 Hz, pressure 128, pleth 60; other gains",
      each(waveform -> asMonitor(waveform, 500, 1.25))),
  MONITOR_240(
      "ECG 240 Hz, pressure 128, pleth 60; other gains",
      each(waveform -> asMonitor(waveform, 240, 0.8))),
  NOISY(
      "simulated motion artifact on every lead",
      each(waveform -> isEcg(waveform) ? shaken(waveform) : waveform));

  private static final int HOLD_SECONDS = 10;

  private final String description;
  private final int lateSeconds;

  @SuppressWarnings("ImmutableEnumChecker") // Each is a function with no state.
  private final UnaryOperator<Evidence> change;

  Condition(String description, UnaryOperator<Evidence> change) {
    this.description = description;
    this.lateSeconds = 0;
    this.change = change;
  }

  Condition(int lateSeconds) {
    this.description = "stamped " + lateSeconds + " s late";
    this.lateSeconds = lateSeconds;
    this.change = all -> all;
  }

  String description() {
    return description;
  }

  /** The evidence of each scoring that the gateway would do, in order. */
  List<Evidence> scorings(Evidence recorded) {
    Instant alarm = recorded.alarmAt().minusSeconds(this == ONSET ? HOLD_SECONDS : 0);
    if (this != HOLD && this != ONSET) {
      return List.of(apply(recorded));
    }
    Instant end =
        recorded.waveforms().stream().map(Waveform::end).max(Instant::compareTo).orElse(alarm);
    return IntStream.rangeClosed(0, HOLD_SECONDS)
        .mapToObj(alarm::plusSeconds)
        .filter(until -> until.equals(alarm) || !until.isAfter(end))
        .map(until -> new Evidence(alarm, until, recorded.waveforms()))
        .toList();
  }

  /** Whether the record is long enough, and has any of the channels. */
  boolean applies(Evidence recorded) {
    Instant stamp = recorded.alarmAt().plusSeconds(lateSeconds);
    return lateSeconds == 0
        ? this == AS_RECORDED || !apply(recorded).waveforms().isEmpty()
        : recorded.waveforms().stream().anyMatch(waveform -> !waveform.end().isBefore(stamp));
  }

  /** The evidence at the alarm's own time. */
  Evidence apply(Evidence recorded) {
    Evidence changed =
        change.apply(
            Evidence.at(recorded.alarmAt().plusSeconds(lateSeconds), recorded.waveforms()));
    return history((int) Evidence.HISTORY.toSeconds()).apply(changed);
  }

  private static UnaryOperator<Evidence> history(int seconds) {
    return recorded ->
        Evidence.at(
            recorded.alarmAt(),
            recorded.waveforms().stream()
                .map(
                    waveform ->
                        waveform.slice(
                            recorded.alarmAt().minusSeconds(seconds), recorded.alarmAt()))
                .toList());
  }

  /** Changes each channel, as it is up to the alarm. */
  private static UnaryOperator<Evidence> each(UnaryOperator<Waveform> change) {
    return recorded ->
        Evidence.at(
            recorded.alarmAt(),
            history((int) Evidence.HISTORY.toSeconds()).apply(recorded).waveforms().stream()
                .map(change)
                .toList());
  }

  /** A record that ends at its alarm has no pulse to put in the seconds that an early one gains. */
  private static UnaryOperator<Evidence> pulsesLater(int seconds) {
    return recorded ->
        Evidence.at(
            recorded.alarmAt(),
            recorded.waveforms().stream()
                .map(
                    w ->
                        isEcg(w)
                            ? w
                            : new Waveform(
                                w.channel(),
                                w.start().plusSeconds(seconds),
                                w.rateHz(),
                                w.samples()))
                .toList());
  }

  private static UnaryOperator<Evidence> stopping(Predicate<Waveform> which, int seconds) {
    return recorded ->
        Evidence.at(
            recorded.alarmAt(),
            recorded.waveforms().stream()
                .map(
                    w ->
                        which.test(w)
                            ? w.slice(w.start(), recorded.alarmAt().minusSeconds(seconds))
                            : w)
                .toList());
  }

  /**
   * Of the first and second lead, arterial pressure and pleth, as {@code 1}, {@code 2}, {@code A}
   * and {@code P}.
   */
  private static UnaryOperator<Evidence> only(String channels) {
    return recorded -> {
      List<Waveform> leads = recorded.waveforms().stream().filter(Condition::isEcg).toList();
      return Evidence.at(
          recorded.alarmAt(),
          recorded.waveforms().stream()
              .filter(
                  w ->
                      channels.contains(
                          switch (w.channel().type()) {
                            case ECG -> leads.get(0).equals(w) ? "1" : "2";
                            case ABP -> "A";
                            case PLETH -> "P";
                            default -> "none";
                          }))
              .toList());
    };
  }

  /** In steps of 5 microvolts or 0.25 mmHg; pleth as counts from 0 to 4095. */
  private static Waveform asMonitor(Waveform waveform, double ecgHz, double ecgGain) {
    Channel.Type type = waveform.channel().type();
    double rate = type == Channel.Type.ECG ? ecgHz : type == Channel.Type.ABP ? 128 : 60;
    float[] samples = Resampler.resample(waveform.samples(), waveform.rateHz(), rate);
    double span = Math.max(1e-3, Samples.span(samples, 0, samples.length));
    for (int i = 0; i < samples.length; i++) {
      samples[i] =
          (float)
              switch (type) {
                case ECG -> Math.rint(samples[i] * ecgGain * 200) / 200;
                case ABP -> Math.rint(samples[i] * 4.0) / 4;
                default -> Math.rint(2048 + samples[i] * 2047.0 / span);
              };
    }
    return new Waveform(waveform.channel(), waveform.start(), rate, samples);
  }

  /** Noise of 0.25 mV RMS between 1 and 15 Hz over the last 15 s. */
  private static Waveform shaken(Waveform lead) {
    float[] samples = lead.samples().clone();
    Random random = new Random(Arrays.hashCode(samples));
    float[] white = new float[(int) Math.min(samples.length, 15 * lead.rateHz())];
    for (int i = 0; i < white.length; i++) {
      white[i] = (float) random.nextGaussian();
    }
    float[] noise = Filters.bandPass(white, lead.rateHz(), 1, 15);
    double gain = 0.25 / Samples.rms(noise, 0, noise.length);
    for (int i = 0; i < noise.length; i++) {
      samples[samples.length - noise.length + i] += (float) (gain * noise[i]);
    }
    return new Waveform(lead.channel(), lead.start(), lead.rateHz(), samples);
  }

  private static boolean isEcg(Waveform waveform) {
    return waveform.channel().type() == Channel.Type.ECG;
  }
}
