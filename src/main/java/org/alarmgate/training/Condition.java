package org.alarmgate.training;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Filters;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Samples;
import org.alarmgate.signal.Waveform;

/** A way in which a ward's signal differs from a recording's. */
public enum Condition {
  AS_RECORDED("as recorded"),
  HOLD("re-scored each second of a 10 s hold"),
  ONSET("stamped 10 s early, then held 10 s"),
  MONITOR_500("ECG 500 Hz, pressure 128, pleth 60; other gains"),
  MONITOR_240("ECG 240 Hz, pressure 128, pleth 60; other gains"),
  ECG_ONLY("ECG only"),
  FIRST_LEAD("first ECG lead only"),
  SECOND_LEAD("second ECG lead only"),
  LEAD_AND_PULSE("first ECG lead, pressure and pleth"),
  PULSE_ONLY("pressure and pleth only"),
  HISTORY_60("60 s of history"),
  HISTORY_16("16 s of history"),
  HISTORY_10("10 s of history"),
  NOISY("simulated motion artifact on every lead"),
  ECG_STALE("ECG stops 3 s early"),
  ALL_STALE("every channel stops 1 s early");

  private static final int HOLD_SECONDS = 10;

  private final String description;

  Condition(String description) {
    this.description = description;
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

  /** The evidence at the alarm's own time. */
  Evidence apply(Evidence recorded) {
    Instant alarm = recorded.alarmAt();
    List<Waveform> all = cut(recorded.waveforms(), alarm.minus(Evidence.HISTORY), alarm);
    List<Waveform> leads = all.stream().filter(Condition::isEcg).toList();
    List<Waveform> others = all.stream().filter(w -> !isEcg(w)).toList();
    List<Waveform> first = leads.subList(0, Math.min(1, leads.size()));
    return Evidence.at(
        alarm,
        switch (this) {
          case AS_RECORDED, HOLD, ONSET -> all;
          case MONITOR_500 -> all.stream().map(w -> asMonitor(w, 500, 1.25)).toList();
          case MONITOR_240 -> all.stream().map(w -> asMonitor(w, 240, 0.8)).toList();
          case ECG_ONLY -> leads;
          case FIRST_LEAD -> first;
          case SECOND_LEAD -> leads.stream().skip(1).limit(1).toList();
          case LEAD_AND_PULSE -> join(first, others);
          case PULSE_ONLY -> others;
          case HISTORY_60 -> cut(all, alarm.minusSeconds(60), alarm);
          case HISTORY_16 -> cut(all, alarm.minusSeconds(16), alarm);
          case HISTORY_10 -> cut(all, alarm.minusSeconds(10), alarm);
          case NOISY -> join(leads.stream().map(Condition::shaken).toList(), others);
          case ECG_STALE ->
              join(cut(leads, alarm.minus(Evidence.HISTORY), alarm.minusSeconds(3)), others);
          case ALL_STALE -> cut(all, alarm.minus(Evidence.HISTORY), alarm.minusSeconds(1));
        });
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

  private static List<Waveform> cut(List<Waveform> waveforms, Instant from, Instant to) {
    return waveforms.stream().map(waveform -> waveform.slice(from, to)).toList();
  }

  private static List<Waveform> join(List<Waveform> some, List<Waveform> others) {
    return Stream.concat(some.stream(), others.stream()).toList();
  }
}
