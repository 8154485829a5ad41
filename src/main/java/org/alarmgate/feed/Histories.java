package org.alarmgate.feed;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.signal.Channel;

/** Every bed's history, in memory. Thread-safe. Times in nanoseconds are on the monotonic clock. */
public final class Histories {
  /** Alarms of further beds go on unscored. */
  private static final int MAX_BEDS = 20_000;

  private static final String BY_PATIENT = "patient ";

  private final Map<BedKey, BedHistory> beds = new ConcurrentHashMap<>();
  private final Motions motions = new Motions();

  private final long maxBytes;

  /** An upper bound of what the histories take: it only grows until they are measured again. */
  private final AtomicLong bytes = new AtomicLong();

  /** With three fifths of the heap. */
  public Histories() {
    this(Runtime.getRuntime().maxMemory() / 5 * 3);
  }

  public Histories(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  public Motions motions() {
    return motions;
  }

  public void add(Item.Wave wave, long nowNanos) {
    if (wave.origin().bed().isKnown()) {
      add(BedKey.of(wave.origin()), wave, nowNanos);
    }
  }

  /**
   * As {@link #add}, but signal with no bed is kept by its patient or device, as FHIR links them.
   */
  public void addUnplaced(Item.Wave wave, long nowNanos) {
    Origin origin = wave.origin();
    (origin.bed().isKnown() ? Optional.of(BedKey.of(origin)) : unplaced(origin).findFirst())
        .ifPresent(key -> add(key, wave, nowNanos));
  }

  public void add(Item.Numeric numeric, long nowNanos) {
    if (numeric.origin().bed().isKnown()) {
      open(BedKey.of(numeric.origin()), nowNanos).ifPresent(bed -> bed.add(numeric, nowNanos));
      grown(Trend.BYTES);
    }
  }

  /** The hospital says that a bed's patient is now {@code patient}, or nobody (S8). */
  public void turnOver(Bed place, Patient patient) {
    beds.forEach(
        (key, bed) -> {
          if (key.bed().isSamePlace(place)) {
            bed.turnOver(patient);
          }
        });
  }

  /** The view for an alarm that has just come. Its patient is taken to be the bed's from now on. */
  public BedView viewForNew(Origin alarm, long nowNanos) {
    BedHistory bed = beds.get(BedKey.of(alarm));
    if (bed != null && bed.meet(alarm.patient())) {
      return BedView.unusable(Mismatch.PATIENT_CHANGED, 0);
    }
    return view(alarm, nowNanos);
  }

  public BedView view(Origin alarm, long nowNanos) {
    BedHistory bed = alarm.bed().isKnown() ? beds.get(BedKey.of(alarm)) : null;
    BedView view = bed == null ? BedView.EMPTY : bed.view(alarm, nowNanos);
    if (view.unscoredReason().isPresent() || !view.tracks().isEmpty()) {
      return view;
    }
    return unplaced(alarm)
        .map(beds::get)
        .filter(Objects::nonNull)
        .findFirst()
        .map(history -> history.view(alarm, nowNanos))
        .orElse(alarm.bed().isKnown() ? view : BedView.unusable(Mismatch.NO_BED, 0));
  }

  /** A numeric's last value at or before {@code time}, if it is no older than {@code maxAge}. */
  public OptionalDouble numeric(Origin alarm, Code code, Instant time, Duration maxAge) {
    BedHistory bed = beds.get(BedKey.of(alarm));
    return bed == null ? OptionalDouble.empty() : bed.numeric(alarm.patient(), code, time, maxAge);
  }

  /** The last {@code span} of each numeric, by MDC number; nothing once that stay is over (S8). */
  public Map<Integer, NavigableMap<Instant, Double>> trends(
      Origin alarm, long stay, Duration span) {
    BedHistory bed = beds.get(BedKey.of(alarm));
    return bed == null ? Map.of() : bed.trends(stay, span);
  }

  /** The bed's last valid numeric, as proof that its data flows. */
  public Optional<BedView.Flow> numericFlow(Origin alarm) {
    return Optional.ofNullable(beds.get(BedKey.of(alarm))).flatMap(bed -> bed.numericFlow(alarm));
  }

  /** Forgets the beds that have been silent for five minutes. */
  public void expire(long nowNanos) {
    beds.values().removeIf(bed -> bed.expire(nowNanos));
    motions.expire(nowNanos);
  }

  /** Forgets the beds with certain {@link Slots}. */
  public void forget(IntPredicate slots) {
    beds.keySet()
        .removeIf(
            key ->
                slots.test(
                    Slots.of(
                        Slots.key(
                            key.bed(),
                            key.scope().startsWith(BY_PATIENT)
                                ? new Patient(key.scope().substring(BY_PATIENT.length()), "")
                                : Patient.UNKNOWN))));
  }

  public int size() {
    return beds.size();
  }

  private void add(BedKey key, Item.Wave wave, long nowNanos) {
    if (wave.block().channel().type() != Channel.Type.OTHER) {
      open(key, nowNanos).ifPresent(bed -> bed.add(wave.origin(), wave.block(), nowNanos));
      grown(wave.block().sampleBytes() + ChannelHistory.BLOCK_OVERHEAD);
    }
  }

  /**
   * Past the budget, the beds that take most are shortened first, so a flood costs only its own.
   */
  private void grown(long more) {
    long total = bytes.addAndGet(more);
    if (total <= maxBytes || !bytes.compareAndSet(total, 0)) {
      return;
    }
    long[] sizes = beds.values().stream().mapToLong(BedHistory::bytes).sorted().toArray();
    long left = maxBytes / 10 * 9;
    int small = 0;
    for (; small < sizes.length && sizes[small] * (sizes.length - small) <= left; small++) {
      left -= sizes[small];
    }
    if (small < sizes.length) {
      long share = left / (sizes.length - small);
      beds.values().forEach(bed -> bed.trim(share));
      left = 0;
    }
    bytes.addAndGet(maxBytes / 10 * 9 - left);
  }

  private static Stream<BedKey> unplaced(Origin origin) {
    return Stream.of(
            origin.patient().isKnown() ? BY_PATIENT + origin.patient().id() : "",
            origin.device().isEmpty() ? "" : "device " + origin.device())
        .filter(scope -> !scope.isEmpty())
        .map(scope -> new BedKey(Bed.NONE, scope));
  }

  private Optional<BedHistory> open(BedKey key, long nowNanos) {
    BedHistory bed = beds.get(key);
    if (bed == null && beds.size() < MAX_BEDS) {
      bed = beds.computeIfAbsent(key, k -> new BedHistory(nowNanos));
    }
    return Optional.ofNullable(bed);
  }
}
