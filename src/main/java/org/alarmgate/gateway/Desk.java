package org.alarmgate.gateway;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.BedKey;
import org.alarmgate.feed.Item;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerException;
import org.alarmgate.ledger.Postmark;
import org.alarmgate.ledger.Report;
import org.alarmgate.ledger.StoredAlarm;
import org.alarmgate.policy.Situation;

/** Takes each alarm message to its alarm, and applies the rules that span alarms. On the loop. */
final class Desk {
  /**
   * Keep-alives come every few seconds; after this much silence a sender has stopped using them.
   */
  static final Duration KEEP_ALIVE_MEMORY = Duration.ofMinutes(5);

  private static final String STOPPING = "the gateway is stopping";

  /** Beyond this many alarms in memory, those that wait for nothing are forgotten, oldest first. */
  private static final long MAX_REMEMBERED =
      Math.min(200_000, Runtime.getRuntime().maxMemory() >> 14);

  private static final String KEEP_ALIVES = "its monitor sends keep-alives";

  private final Workbench bench;
  private final BiFunction<Report, Long, Vigil> vigils;
  private final Map<BedKey, BedAlarms> beds = new LinkedHashMap<>();
  private final Map<String, Long> keepAliveNanos = new HashMap<>();
  private boolean stopping;
  private long addedSinceSweep;

  Desk(Workbench bench) {
    this(bench, (first, nanos) -> new LiveVigil(bench, first, nanos));
  }

  /** {@code vigils} makes the vigil of a new alarm, from its first message and when that came. */
  Desk(Workbench bench, BiFunction<Report, Long, Vigil> vigils) {
    this.bench = bench;
    this.vigils = vigils;
  }

  /**
   * Picks up the alarms of the last run. Called before any message is taken.
   *
   * @param found is told what each one's last message said
   */
  void recover(Ledger ledger, Consumer<Alarm> found) {
    Instant now = bench.clock().instant();
    for (StoredAlarm stored :
        ledger.unfinished(now.minus(Situation.REPEAT_WINDOW), now.minus(BedAlarms.MEMORY))) {
      Report latest = stored.latest();
      long arrivedNanos = nanosOf(stored.first().receivedAt());
      Assessment known =
          stored
              .outcome()
              .map(Outcome::assessment)
              .orElseGet(() -> bench.judge().unscored("the gateway restarted"));
      Episode episode =
          Episode.recover(
              bench,
              stored,
              arrivedNanos,
              LiveVigil.resumed(bench, stored.first(), arrivedNanos, known));
      BedAlarms bed = bed(stored.first().alarm());
      bed.add(episode, episode.arrivedNanos());
      bed.heard(episode, latest.message(), nanosOf(latest.receivedAt()));
      found.accept(latest.alarm());
    }
  }

  /** Returns once the message is stored; throws if it is not (S1). */
  void take(Arrival arrival) {
    if (++addedSinceSweep > MAX_REMEMBERED / 4) {
      expire();
    }
    Alarm alarm = arrival.alarm();
    BedAlarms bed = bed(alarm);
    if (bed.isResend(arrival)) {
      bench.meters().received("resend");
      arrival.postmark().ifPresent(bench.clerk()::dismiss);
      return;
    }
    Optional<Episode> known = bed.find(alarm);
    Report report =
        new Report(
            known
                .map(Episode::id)
                .or(() -> arrival.postmark().map(Postmark::id))
                .orElseGet(UUID::randomUUID),
            known.map(Episode::nextSequence).orElse(1),
            arrival.at(),
            withPatient(alarm, known),
            arrival.message(),
            arrival.readable());
    try {
      bench.clerk().accept(report, arrival.postmark());
    } catch (LedgerException e) {
      // What the bed has waiting must not be overtaken (S7).
      bed.episodes().forEach(episode -> episode.hurry("the gateway cannot store alarms"));
      bench.clerk().passUnstored(report);
      throw e;
    }

    Episode episode =
        known.orElseGet(
            () ->
                new Episode(bench, report, arrival.nanos(), vigils.apply(report, arrival.nanos())));
    if (known.isEmpty()) {
      bed.add(episode, arrival.nanos());
    }
    bed.heard(episode, arrival.message(), arrival.nanos());
    if (known.isPresent()) {
      episode.follow(report, arrival);
    } else {
      if (keepAliveNanos.containsKey(alarm.origin().sender())) {
        episode.bar(KEEP_ALIVES);
      }
      episode.begin(report, arrival, bed.count(alarm.kind(), arrival.nanos()));
    }
    if (stopping) {
      episode.hurry(STOPPING);
    }
  }

  /** S10: a monitor that sends keep-alives may be silent on the strength of our ACKs. */
  void take(Item.KeepAlive keepAlive) {
    String sender = keepAlive.origin().sender();
    if (keepAlive.stopping()) {
      keepAliveNanos.remove(sender);
    } else if (keepAliveNanos.put(sender, bench.loop().nanos()) == null) {
      episodes()
          .filter(episode -> episode.latest().origin().sender().equals(sender))
          .forEach(episode -> episode.bar(KEEP_ALIVES));
    }
  }

  /** Lets every waiting message go, and holds no more. */
  void stop() {
    stopping = true;
    episodes().forEach(episode -> episode.hurry(STOPPING));
  }

  List<Operations.Active> active() {
    long now = bench.loop().nanos();
    return beds.values().stream().flatMap(bed -> bed.active(now)).toList();
  }

  boolean release(UUID alarmId) {
    Optional<Episode> held =
        episodes().filter(episode -> episode.id().equals(alarmId) && episode.isHeld()).findFirst();
    held.ifPresent(episode -> episode.bar("it was released by hand"));
    return held.isPresent();
  }

  /** Sees to it that an alarm is not held, now or later. */
  void bar(UUID alarmId, String cause) {
    episodes()
        .filter(episode -> episode.id().equals(alarmId) && !episode.isSettled())
        .findFirst()
        .ifPresent(episode -> episode.bar(cause));
  }

  long heldCount() {
    return episodes().filter(Episode::isHeld).count();
  }

  void expire() {
    long now = bench.loop().nanos();
    beds.values().removeIf(bed -> bed.expire(now));
    addedSinceSweep = 0;
    long excess = episodes().count() - MAX_REMEMBERED;
    for (Iterator<BedAlarms> oldest = beds.values().iterator(); excess > 0 && oldest.hasNext(); ) {
      BedAlarms bed = oldest.next();
      if (bed.episodes().allMatch(Episode::isSettled)) {
        excess -= bed.episodes().count();
        oldest.remove();
      }
    }
    keepAliveNanos.values().removeIf(heard -> now - heard > KEEP_ALIVE_MEMORY.toNanos());
  }

  /** A monitor that knows no patient gets the one that ADT had in its bed when the alarm began. */
  private Alarm withPatient(Alarm alarm, Optional<Episode> known) {
    Origin origin = alarm.origin();
    if (origin.patient().isKnown() || !origin.bed().isKnown()) {
      return alarm;
    }
    Patient patient =
        known
            .map(episode -> episode.latest().origin().patient())
            .orElseGet(() -> bench.census().patientIn(origin.bed()));
    return alarm.with(
        new Origin(origin.sender(), origin.device(), origin.bed(), patient), alarm.source());
  }

  private Stream<Episode> episodes() {
    return beds.values().stream().flatMap(BedAlarms::episodes);
  }

  private BedAlarms bed(Alarm alarm) {
    return beds.computeIfAbsent(BedKey.of(alarm.origin()), key -> new BedAlarms());
  }

  /** The monotonic clock does not survive a restart, so the wall clock has to stand in, once. */
  private long nanosOf(Instant time) {
    long ageMillis = Math.max(0, bench.clock().millis() - time.toEpochMilli());
    return bench.loop().nanos() - TimeUnit.MILLISECONDS.toNanos(ageMillis);
  }
}
