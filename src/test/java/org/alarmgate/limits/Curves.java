package org.alarmgate.limits;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Motion;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.TextbookPatient;

/** A simulated patient whose curves a test redraws. Times are seconds; the alarm is at 60. */
record Curves(List<Waveform> waveforms) {
  static final Instant ALARM = Alarms.second(60);

  private static final Map<Double, Curves> SINUS = new ConcurrentHashMap<>();

  /** What a sample becomes. */
  interface Drawing {
    double at(double time, double sample);
  }

  /** At 78 a minute the pressure is about 115/70. */
  static Curves sinus(double perMinute) {
    return SINUS.computeIfAbsent(perMinute, rate -> of(new TextbookPatient().sinus(rate, 90)));
  }

  static Curves of(TextbookPatient patient) {
    return new Curves(patient.waveforms());
  }

  Curves draw(Channel.Type type, double from, double to, Drawing drawing) {
    return new Curves(
        waveforms.stream()
            .map(wave -> wave.channel().type() == type ? draw(wave, from, to, drawing) : wave)
            .toList());
  }

  private static Waveform draw(Waveform wave, double from, double to, Drawing drawing) {
    float[] samples = wave.samples().clone();
    for (int i = (int) (from * wave.rateHz());
        i < Math.min(samples.length, to * wave.rateHz());
        i++) {
      samples[i] = (float) drawing.at(i / wave.rateHz(), samples[i]);
    }
    return new Waveform(wave.channel(), wave.start(), wave.rateHz(), samples);
  }

  Curves flat(Channel.Type type, double from, double to, double level) {
    return draw(type, from, to, (time, sample) -> level);
  }

  /** Swings larger than the pulse, as when the probe is moved. */
  Curves plethShaken(double from, double to) {
    return draw(
        Channel.Type.PLETH,
        from,
        to,
        (t, sample) ->
            sample + 900 * Math.sin(5 * t + 3 * Math.sin(2.3 * t)) + 500 * Math.sin(13.7 * t));
  }

  Curves without(Channel.Type... types) {
    return new Curves(
        waveforms.stream().filter(w -> !List.of(types).contains(w.channel().type())).toList());
  }

  /** Takes one type of channel from another patient. */
  Curves with(Channel.Type type, Curves other) {
    return new Curves(
        Stream.concat(
                without(type).waveforms.stream(),
                other.waveforms.stream().filter(w -> w.channel().type() == type))
            .toList());
  }

  /** Adds an intracranial pressure of 12 mmHg with a pulse of 4. */
  Curves withIcp() {
    float[] samples = new float[90 * 125];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (float) (12 + 2 * Math.sin(2 * Math.PI * 1.3 * i / 125));
    }
    Waveform icp = new Waveform(new Channel(Channel.Type.ICP, "ICP"), Instant.EPOCH, 125, samples);
    return new Curves(Stream.concat(waveforms.stream(), Stream.of(icp)).toList());
  }

  LimitCase raise(Alarm alarm, Readings readings, Optional<Motion> motion, double heldSeconds) {
    return new LimitCase(
        alarm, new Evidence(ALARM, Alarms.second(60 + heldSeconds), waveforms), readings, motion);
  }

  /** The pager's line. */
  String say(Alarm alarm) {
    return say(alarm, 0);
  }

  String say(Alarm alarm, double heldSeconds) {
    return LimitRules.assess(
            raise(alarm, Readings.NONE, Optional.empty(), heldSeconds), OnnxEcgNetwork.first())
        .summary();
  }
}
