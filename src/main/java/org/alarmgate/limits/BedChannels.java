package org.alarmgate.limits;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.EcgNetwork;
import org.alarmgate.signal.Waveform;

/** A bed's channels at one moment, each read when it is first asked for. For one thread. */
final class BedChannels {
  /** Slower sampling blurs a QRS complex, or a pulse, beyond recognition. */
  private static final double MIN_ECG_HZ = 100;

  private static final double MIN_PULSE_HZ = 20;

  /** Bounds the time that a twelve-lead ECG takes. */
  private static final int MAX_CHANNELS = 3;

  private final List<Waveform> waveforms;
  private final Instant moment;
  private final EcgNetwork network;
  private final Map<Channel.Type, List<Beats>> read = new EnumMap<>(Channel.Type.class);

  BedChannels(List<Waveform> waveforms, Instant moment, EcgNetwork network) {
    this.network = network;
    this.waveforms = waveforms;
    this.moment = moment;
  }

  Instant moment() {
    return moment;
  }

  BedChannels earlier(Duration by) {
    return new BedChannels(waveforms, moment.minus(by), network);
  }

  /** Lead II comes first: monitors count from it unless told otherwise. */
  List<Waveform> waveforms(Channel.Type type) {
    double slowest = type == Channel.Type.ECG ? MIN_ECG_HZ : MIN_PULSE_HZ;
    return waveforms.stream()
        .filter(w -> w.channel().type() == type)
        .filter(w -> w.rateHz() >= slowest && Double.isFinite(w.rateHz()))
        .sorted(Comparator.comparing(w -> !w.channel().name().equals("II")))
        .toList();
  }

  /** The channels of a type that reach the moment, usable or not. */
  List<Beats> beats(Channel.Type type) {
    return read.computeIfAbsent(
        type,
        key ->
            waveforms(key).stream()
                .map(waveform -> Beats.before(waveform, moment, network))
                .filter(Optional::isPresent)
                .limit(MAX_CHANNELS)
                .map(Optional::orElseThrow)
                .toList());
  }

  /** The first channel that passes a test. A type is read only if those before it have none. */
  Optional<Beats> first(Predicate<Beats> test, Channel.Type... types) {
    return Arrays.stream(types).flatMap(type -> beats(type).stream()).filter(test).findFirst();
  }
}
