package org.alarmgate.feed;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.WaveBlock;
import org.jspecify.annotations.Nullable;

/** The recent waveforms and numerics of one bed, and whose they are (S8). Thread-safe. */
final class BedHistory {
  static final int MAX_CHANNELS = 32;
  private static final int MAX_TRENDS = 128;

  /**
   * Two monitors heard on one bed within this time are both on it; further apart, one took over.
   */
  private static final long RIVALRY_NANOS = Duration.ofSeconds(30).toNanos();

  private static final AtomicLong STAYS = new AtomicLong();

  private final Map<Channel, ChannelHistory> channels = new LinkedHashMap<>();
  private final Map<Integer, Trend> trends = new HashMap<>();
  private long stay = STAYS.incrementAndGet();

  /** The last patient that any message identified. */
  private Patient patient = Patient.UNKNOWN;

  private @Nullable Origin waveSource;
  private long waveNanos;
  private OptionalLong rivalNanos = OptionalLong.empty();
  private BedView.@Nullable Flow flow;
  private BedView.@Nullable Flow numericFlow;
  private @Nullable Origin numericSource;
  private long heardNanos;

  BedHistory(long nowNanos) {
    this.heardNanos = nowNanos;
  }

  /** What it takes of the heap. */
  synchronized long bytes() {
    long bytes = (long) trends.size() * Trend.BYTES;
    for (ChannelHistory channel : channels.values()) {
      bytes += channel.bytes();
    }
    return bytes;
  }

  /** Shortens its channels alike, so that it takes no more than about {@code maxBytes}. */
  synchronized void trim(long maxBytes) {
    long bytes = bytes();
    if (bytes > maxBytes) {
      channels.values().forEach(channel -> channel.trim(channel.bytes() * maxBytes / bytes));
    }
    channels.values().removeIf(channel -> channel.bytes() == 0);
    if (bytes() > maxBytes) {
      trends.clear();
    }
  }

  synchronized void add(Origin origin, WaveBlock block, long nowNanos) {
    Origin before = waveSource;
    if (before != null && !before.equals(origin)) {
      boolean samePatient =
          before.patient().equals(origin.patient()) || before.patient().isSame(origin.patient());
      boolean sameMonitor = sameMonitor(before, origin);
      // Only an identified patient can vouch for two monitors. Losing or gaining an id is a change.
      if (!samePatient || (!sameMonitor && !origin.patient().isKnown())) {
        clear();
        patient = origin.patient();
        if (!sameMonitor && nowNanos - waveNanos < RIVALRY_NANOS) {
          rivalNanos = OptionalLong.of(nowNanos);
        }
      }
    }
    meet(origin.patient());
    waveSource = origin;
    waveNanos = nowNanos;
    heardNanos = nowNanos;
    if (channels.size() < MAX_CHANNELS || channels.containsKey(block.channel())) {
      channels
          .computeIfAbsent(block.channel(), channel -> new ChannelHistory())
          .add(block, nowNanos);
    }
    block.liveEnd().ifPresent(end -> flow = new BedView.Flow(nowNanos, end, block.duration()));
  }

  synchronized void add(Item.Numeric numeric, long nowNanos) {
    meet(numeric.origin().patient());
    heardNanos = nowNanos;
    int code = Mdc.number(numeric.measurement().code());
    OptionalDouble value = numeric.measurement().value();
    if (code != 0
        && value.isPresent()
        && numeric.time().isPresent()
        && (trends.size() < MAX_TRENDS || trends.containsKey(code))) {
      trends
          .computeIfAbsent(code, c -> new Trend())
          .add(numeric.time().get().toInstant(), value.getAsDouble());
      Instant time = numeric.time().get().toInstant();
      BedView.Flow before = numericFlow;
      // A cuff pressure is repeated with its old time, which proves nothing.
      if (before == null
          || time.isAfter(before.reaches())
          || nowNanos - before.heardNanos() > RIVALRY_NANOS) {
        numericFlow =
            new BedView.Flow(
                nowNanos,
                time,
                before == null ? Duration.ZERO : Duration.between(before.reaches(), time).abs());
        numericSource = numeric.origin();
      }
    }
  }

  /** Notes who a message says is in the bed. Someone else than before clears the history. */
  synchronized boolean meet(Patient stated) {
    boolean changed = patient.contradicts(stated);
    if (changed) {
      clear();
    }
    if (stated.isKnown()) {
      patient = stated;
    }
    return changed;
  }

  /** Keeps the history only if the monitor has already labelled it with the new patient. */
  synchronized void turnOver(Patient next) {
    if (waveSource == null || !waveSource.patient().isSame(next)) {
      clear();
      patient = Patient.UNKNOWN;
    }
  }

  synchronized BedView view(Origin alarm, long nowNanos) {
    if (patient.contradicts(alarm.patient())) {
      return BedView.unusable(Mismatch.OTHER_PATIENT, stay);
    }
    if (rivalNanos.isPresent() && nowNanos - rivalNanos.getAsLong() < RIVALRY_NANOS) {
      return BedView.unusable(Mismatch.TWO_MONITORS, stay);
    }
    if (waveSource != null
        && !sameMonitor(waveSource, alarm)
        && !(alarm.patient().isKnown() && waveSource.patient().isKnown())) {
      return BedView.unusable(Mismatch.OTHER_MONITOR, stay);
    }
    // A channel that has stopped while others go on cannot reach an alarm, and may predate a clock
    // step.
    List<Track> tracks =
        channels.values().stream()
            .filter(c -> waveNanos - c.heardNanos() < 2 * RIVALRY_NANOS)
            .map(ChannelHistory::track)
            .toList();
    return new BedView(tracks, Optional.empty(), stay, Optional.ofNullable(flow));
  }

  synchronized Map<Integer, NavigableMap<Instant, Double>> trends(long ofStay, Duration span) {
    Map<Integer, NavigableMap<Instant, Double>> series = new HashMap<>();
    if (ofStay == stay) {
      trends.forEach((code, trend) -> series.put(code, trend.last(span)));
    }
    return series;
  }

  /** Only the alarm's own monitor can vouch for its end, not a pump beside it. */
  synchronized Optional<BedView.Flow> numericFlow(Origin alarm) {
    return numericSource != null && sameMonitor(numericSource, alarm)
        ? Optional.ofNullable(numericFlow)
        : Optional.empty();
  }

  synchronized OptionalDouble numeric(Patient of, Code code, Instant time, Duration maxAge) {
    Trend trend = patient.contradicts(of) ? null : trends.get(Mdc.number(code));
    return trend == null ? OptionalDouble.empty() : trend.at(time, maxAge);
  }

  /**
   * Drops the channels that have been silent for the length of the history; true if the bed has.
   */
  synchronized boolean expire(long nowNanos) {
    long limit = Evidence.HISTORY.toNanos();
    channels.values().removeIf(channel -> nowNanos - channel.heardNanos() > limit);
    return nowNanos - heardNanos > limit;
  }

  private void clear() {
    channels.clear();
    trends.clear();
    flow = null;
    numericFlow = null;
    waveSource = null;
    stay = STAYS.incrementAndGet();
  }

  private static boolean sameMonitor(Origin a, Origin b) {
    return a.sender().equals(b.sender())
        && (a.device().isEmpty() || b.device().isEmpty() || a.device().equals(b.device()));
  }
}
