package org.alarmgate.gateway.runtime;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.alarmgate.alarm.Bed;

/** Each bed's lags and its share of alarms scored, from its last arrhythmia alarms. Thread-safe. */
public final class BedMeters {
  private static final int ALARMS = 20;

  /** Each bed adds three series to the metrics. */
  private static final int MAX_BEDS = 5_000;

  /**
   * One bed.
   *
   * @param alarms how many the figures are from
   * @param scored those of them that went out with a verdict
   * @param signalLag the median time by which its signal ended before an alarm when that came, in
   *     seconds
   * @param pulseLag by which its pulse last followed its ECG, in seconds
   */
  public record Figures(
      Bed bed, int alarms, int scored, OptionalDouble signalLag, OptionalDouble pulseLag) {}

  private static final class Recent {
    private final Deque<Boolean> scored = new ArrayDeque<>();
    private final Deque<Double> signalLags = new ArrayDeque<>();
    private OptionalDouble pulseLag = OptionalDouble.empty();
  }

  private final MeterRegistry registry;
  private final Map<Bed, Recent> beds = new HashMap<>();

  public BedMeters(MeterRegistry registry) {
    this.registry = registry;
  }

  public void signalLag(Bed bed, Duration lag) {
    update(bed, recent -> add(recent.signalLags, lag.toMillis() / 1e3));
  }

  public void pulseLag(Bed bed, double seconds) {
    update(bed, recent -> recent.pulseLag = OptionalDouble.of(seconds));
  }

  public void decided(Bed bed, boolean scored) {
    update(bed, recent -> add(recent.scored, scored));
  }

  /** By the bed's name. */
  public synchronized List<Figures> all() {
    return beds.keySet().stream()
        .sorted(Comparator.comparing(Bed::toString))
        .map(this::figures)
        .toList();
  }

  synchronized void clear() {
    beds.clear();
  }

  private synchronized Figures figures(Bed bed) {
    Recent recent = beds.getOrDefault(bed, new Recent());
    return new Figures(
        bed,
        recent.scored.size(),
        Collections.frequency(recent.scored, true),
        recent.signalLags.stream()
            .mapToDouble(lag -> lag)
            .sorted()
            .skip(recent.signalLags.size() / 2)
            .findFirst(),
        recent.pulseLag);
  }

  private void update(Bed bed, Consumer<Recent> change) {
    boolean isNew;
    synchronized (this) {
      isNew = !beds.containsKey(bed);
      if (!bed.isKnown() || (isNew && beds.size() >= MAX_BEDS)) {
        return;
      }
      change.accept(beds.computeIfAbsent(bed, key -> new Recent()));
    }
    if (isNew) {
      gauge(
          bed,
          "bed.signal.lag.seconds",
          "By which a bed's signal ends before its alarms",
          of -> of.signalLag().orElse(Double.NaN));
      gauge(
          bed,
          "bed.pulse.lag.seconds",
          "By which a bed's pulse follows its ECG",
          of -> of.pulseLag().orElse(Double.NaN));
      gauge(
          bed,
          "bed.scored.ratio",
          "The share of a bed's arrhythmia alarms that were scored in time",
          of -> (double) of.scored() / of.alarms());
    }
  }

  private void gauge(Bed bed, String name, String description, ToDoubleFunction<Figures> value) {
    Gauge.builder("alarmgate." + name, () -> value.applyAsDouble(figures(bed)))
        .description(description)
        .tag("bed", bed.toString())
        .register(registry);
  }

  private static <T> void add(Deque<T> last, T value) {
    last.addLast(value);
    if (last.size() > ALARMS) {
      last.removeFirst();
    }
  }
}
