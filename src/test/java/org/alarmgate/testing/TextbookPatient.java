package org.alarmgate.testing;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Waveform;

/** A simulated patient with textbook waveforms, written beat by beat. Times are in seconds. */
public final class TextbookPatient {
  public static final Channel LEAD_II = new Channel(Channel.Type.ECG, "II");
  public static final Channel LEAD_V = new Channel(Channel.Type.ECG, "V");
  public static final Channel ABP = new Channel(Channel.Type.ABP, "ABP");
  public static final Channel PLETH = new Channel(Channel.Type.PLETH, "PLETH");

  private static final double RATE_HZ = 250;

  private record Contraction(double at, double interval, boolean ventricular) {}

  private record Stretch(double from, double to) {
    boolean holds(double time) {
      return time >= from && time < to;
    }
  }

  private final List<Contraction> beats = new ArrayList<>();
  private final List<Stretch> fibrillation = new ArrayList<>();
  private final List<Stretch> artifact = new ArrayList<>();
  private final List<Stretch> leadsOff = new ArrayList<>();
  private double now;

  /** A minute of sinus rhythm that is as uneven as a real one. */
  public static TextbookPatient withVaryingRate() {
    TextbookPatient patient = new TextbookPatient();
    new Random(1).doubles(30, 66, 90).forEach(rate -> patient.sinus(rate, 2));
    return patient;
  }

  /** As if pressure and pleth came from another device, up to now. */
  public List<Waveform> waveformsWithPulsesBehind(double seconds) {
    return waveforms().stream()
        .map(
            w ->
                w.channel().type() == Channel.Type.ECG
                    ? w
                    : new Waveform(
                            w.channel(),
                            w.start().plusMillis(Math.round(1e3 * seconds)),
                            w.rateHz(),
                            w.samples())
                        .slice(w.start(), now()))
        .toList();
  }

  public TextbookPatient sinus(double perMinute, double seconds) {
    return beat(perMinute, seconds, false);
  }

  public TextbookPatient ventricular(double perMinute, double seconds) {
    return beat(perMinute, seconds, true);
  }

  public TextbookPatient pause(double seconds) {
    now += seconds;
    return this;
  }

  public TextbookPatient fibrillation(double seconds) {
    fibrillation.add(new Stretch(now, now + seconds));
    return pause(seconds);
  }

  /** Large swings in both leads over the last seconds so far. */
  public TextbookPatient withArtifact(double seconds) {
    artifact.add(new Stretch(now - seconds, now));
    return this;
  }

  /** Both leads flat over the last seconds so far, while the heart beats on. */
  public TextbookPatient withLeadsOff(double seconds) {
    leadsOff.add(new Stretch(now - seconds, now));
    return this;
  }

  public Instant now() {
    return Instant.EPOCH.plusMillis(Math.round(now * 1000));
  }

  /** All four channels, with an alarm at their end. */
  public Evidence evidence() {
    return Evidence.at(now(), waveforms());
  }

  public List<Waveform> waveforms() {
    return List.of(
        sample(LEAD_II, 0.008, t -> ecg(t, 1)),
        sample(LEAD_V, 0.008, t -> ecg(t, -0.7)),
        sample(ABP, 0.2, t -> 45 + 70 * pulse(t - 0.15)),
        sample(PLETH, 3, t -> 1000 + 900 * pulse(t - 0.3)));
  }

  private TextbookPatient beat(double perMinute, double seconds, boolean ventricular) {
    double interval = 60 / perMinute;
    double last = beats.isEmpty() ? -1 : beats.get(beats.size() - 1).at;
    for (double at = Math.max(now, last + interval); at < now + seconds; at += interval) {
      beats.add(new Contraction(at, interval, ventricular));
    }
    return pause(seconds);
  }

  private double ecg(double t, double gain) {
    if (leadsOff.stream().anyMatch(s -> s.holds(t))) {
      return 0;
    }
    double mv = 0;
    for (Contraction beat : beats) {
      double x = t - beat.at;
      if (Math.abs(x) < 0.6 && beat.ventricular) {
        mv += -1.5 * bump(x, 0, 0.04) + 0.6 * bump(x, 0.17, 0.055);
      } else if (Math.abs(x) < 0.6) {
        mv += 0.12 * bump(x, -0.15, 0.022) + 1.1 * bump(x, 0, 0.011) - 0.25 * bump(x, 0.03, 0.01);
        mv += 0.28 * bump(x, 0.27 * Math.sqrt(beat.interval), 0.045);
      }
    }
    if (fibrillation.stream().anyMatch(s -> s.holds(t))) {
      mv += (0.45 + 0.15 * Math.sin(2.1 * t)) * Math.sin(31 * t + 1.5 * Math.sin(3.3 * t));
    }
    if (artifact.stream().anyMatch(s -> s.holds(t))) {
      mv += Math.sin(17 * t + 4 * Math.sin(2.9 * t)) + 0.8 * Math.sin(7.3 * gain * t);
      mv += 0.4 * Math.sin(83 * t + 9 * Math.sin(11 * t));
    }
    return gain * mv;
  }

  private double pulse(double t) {
    double sum = 0;
    for (Contraction beat : beats) {
      double x = t - beat.at;
      if (x > 0 && x < 5) {
        double stroke = Math.min(1, beat.interval / 0.7) * (beat.ventricular ? 0.5 : 1);
        sum += stroke * (1 - bump(x, 0, 0.05)) * (Math.exp(-x / 0.6) + 0.08 * bump(x, 0.36, 0.04));
      }
    }
    return sum;
  }

  private Waveform sample(Channel channel, double noise, DoubleUnaryOperator signal) {
    Random random = new Random(channel.name().hashCode());
    float[] samples = new float[(int) Math.round(now * RATE_HZ)];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (float) (signal.applyAsDouble(i / RATE_HZ) + noise * random.nextGaussian());
    }
    return new Waveform(channel, Instant.EPOCH, RATE_HZ, samples);
  }

  private static double bump(double x, double centre, double width) {
    return Math.exp(-Math.pow((x - centre) / width, 2) / 2);
  }
}
