package org.alarmgate.conformance.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Phase;
import org.alarmgate.conformance.Readiness;
import org.alarmgate.feed.BedKey;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Screens;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.WaveBlock;

/**
 * Judges whether a feed's alarms could be scored. It reads with the gateway's own readers and
 * dialects, since the question is what the gateway would make of it, and keeps no samples.
 */
public final class Feed {
  /** The gateway's, from "Clocks" in docs/safety.md. */
  private static final Duration MAX_LEAD = Duration.ofSeconds(10);

  /** The AAMI limit for an arrhythmia alarm's delay, and so where its cause must lie. */
  private static final Duration NEEDED = Duration.ofSeconds(10);

  /** The gateway waits most of a second for the block that holds the alarm's moment. */
  private static final Duration NEXT_BLOCK = Duration.ofSeconds(1);

  private static final Duration BRIDGED = Duration.ofMillis(100);
  private static final int MAX_CHANNELS = 32;

  private enum Lack {
    UNREADABLE("could not be read in full: fix the errors first"),
    TIME("had no time: fill OBX-14 of the event"),
    BED("named no bed: fill PV1-3 the same way in alarms and waveforms"),
    WAVEFORM(
        "had no ECG, pleth or arterial waveform for the bed: stream one, or attach it to the alarm"),
    PATIENT("named another patient or monitor than the bed's waveforms did"),
    STALE("came after the waveform had stopped: send blocks of 1 s at most, on the alarm's clock"),
    CLOCKS("lay more than 10 s behind the waveform: take both times from one clock"),
    SHORT("had less than 10 s of unbroken, valid signal before it");

    final String words;

    Lack(String words) {
      this.words = words;
    }
  }

  /** A channel's latest unbroken signal. */
  private record Run(Instant from, Instant to) {}

  private record Signal(Origin origin, Map<Channel, Run> runs) {}

  private final Hl7Reader hl7;
  private final Recent<Signal> beds = new Recent<>(20_000);
  private final Recent<Item.AlarmReport> waiting = new Recent<>(2_000);
  private final Recent<Long> counted = new Recent<>(20_000);
  private final Recent<Screens> screens = new Recent<>(2_000);
  private final Map<Lack, Long> lacks = new EnumMap<>(Lack.class);
  private final Set<Channel.Type> channelTypes = EnumSet.noneOf(Channel.Type.class);
  private final BedLags lags = new BedLags();
  private long alarms;
  private long otherAlarms;
  private long unknownEvents;
  private long screenAlarms;
  private boolean anyData;

  public Feed(List<Dialect> dialects) {
    this.hl7 = new Hl7Reader(ZoneOffset.UTC, dialects);
  }

  public void hl7(byte[] message) {
    take(hl7.read(message).decoded(), false);
  }

  void fhir(String resource) {
    take(new FhirReader(ZoneOffset.UTC).read(resource.getBytes(UTF_8)), true);
  }

  /** Empty when nothing came from a monitor. */
  public Optional<Readiness> readiness() {
    waiting.drain().forEach(report -> count(report, Optional.of(Lack.STALE)));
    if (!anyData) {
      return Optional.empty();
    }
    List<String> missing = new ArrayList<>();
    lacks.forEach(
        (lack, count) ->
            missing.add(
                String.format(
                    Locale.ROOT, "%,d alarm%s %s", count, count == 1 ? "" : "s", lack.words)));
    if (alarms == 0) {
      missing.add(
          "no asystole, extreme bradycardia or tachycardia, VT or VF alarm began"
              + (otherAlarms == 0 ? "" : " (other alarms: " + otherAlarms + ")")
              + ": raise one with a patient simulator");
    }
    if (unknownEvents > 0) {
      missing.add(
          "alarms with an event that the gateway does not know ("
              + unknownEvents
              + "): use MDC codes, or map them in a dialect");
    }
    if (channelTypes.isEmpty()) {
      if (!lacks.containsKey(Lack.WAVEFORM)) {
        missing.add("no ECG, pleth or arterial waveform could be read");
      }
    } else if (!channelTypes.contains(Channel.Type.ECG)) {
      missing.add("no ECG waveform, so verdicts would rest on the pulse alone");
    } else if (channelTypes.size() == 1) {
      missing.add("no pleth or arterial waveform, so verdicts would rest on the ECG alone");
    }
    long scorable = alarms - lacks.values().stream().mapToLong(Long::longValue).sum();
    Readiness.Verdict verdict;
    if (scorable > 0) {
      verdict = scorable == alarms ? Readiness.Verdict.READY : Readiness.Verdict.PARTLY_READY;
    } else {
      verdict =
          alarms == 0 && !channelTypes.isEmpty()
              ? Readiness.Verdict.UNPROVEN
              : Readiness.Verdict.NOT_READY;
    }
    return Optional.of(new Readiness(verdict, alarms, scorable, List.copyOf(missing), lags.all()));
  }

  private void take(Decoded decoded, boolean fhir) {
    Set<Long> fed = new HashSet<>();
    for (Item item : decoded.items()) {
      anyData |= !(item instanceof Item.Unrecognised || item instanceof Item.Movement);
      Optional<Long> bed = key(item.origin(), fhir);
      if (item instanceof Item.Wave wave) {
        Signal signal =
            bed.flatMap(beds::get)
                .filter(s -> belongs(s.origin(), wave.origin()))
                .orElseGet(() -> new Signal(wave.origin(), new HashMap<>()));
        extend(signal.runs(), wave.block());
        lags.add(wave);
        bed.ifPresent(key -> beds.put(key, signal));
        bed.ifPresent(fed::add);
      } else if (item instanceof Item.AlarmReport report) {
        alarm(report, bed);
      } else if (item instanceof Item.Screen screen) {
        screen(screen, bed);
      } else if (item instanceof Item.UnreadableAlarm) {
        alarms++;
        lack(Lack.UNREADABLE);
      } else if (item instanceof Item.Unmapped unmapped && unmapped.what().equals("alarm")) {
        unknownEvents++;
      }
    }
    fed.forEach(
        key ->
            waiting
                .remove(key)
                .ifPresent(
                    report -> count(report, judge(report, Optional.of(key), Duration.ZERO))));
  }

  private void screen(Item.Screen screen, Optional<Long> bed) {
    long key = bed.orElse(0L);
    Screens shown =
        screens.get(key).orElseGet(() -> new Screens(() -> Long.toString(++screenAlarms)));
    screens.put(key, shown);
    for (Alarm change : shown.changes(screen)) {
      shown.note(change);
      alarm(new Item.AlarmReport(change, Optional.empty(), List.of(), Optional.empty()), bed);
    }
  }

  private void alarm(Item.AlarmReport report, Optional<Long> bed) {
    Alarm alarm = report.alarm();
    long id =
        Digest.of(
            alarm.origin().sender(),
            alarm.origin().bed().toString(),
            alarm.id().value(),
            alarm.event().id(),
            alarm.phase() == Phase.PRESENT ? "" : alarm.time().toString());
    if (!(alarm.phase().opens() || alarm.phase() == Phase.PRESENT) || counted.get(id).isPresent()) {
      return;
    }
    counted.put(id, id);
    Kind kind = alarm.kind();
    if (!kind.isArrhythmia()) {
      otherAlarms++;
      return;
    }
    alarms++;
    lags.measure(report);
    Optional<Lack> lack = judge(report, bed, Duration.ZERO);
    if (lack.equals(Optional.of(Lack.STALE))
        && bed.isPresent()
        && waiting.get(bed.get()).isEmpty()
        && !judge(report, bed, NEXT_BLOCK).equals(lack)) {
      waiting
          .put(bed.get(), report)
          .ifPresent(forgotten -> count(forgotten, Optional.of(Lack.STALE)));
    } else {
      count(report, lack);
    }
  }

  private void count(Item.AlarmReport report, Optional<Lack> lack) {
    lack.ifPresent(this::lack);
    lags.judged(report.origin().bed(), lack.isEmpty());
  }

  private Optional<Lack> judge(Item.AlarmReport report, Optional<Long> bed, Duration grace) {
    Optional<Signal> signal = bed.flatMap(beds::get);
    Map<Channel, Run> runs = new HashMap<>(signal.map(Signal::runs).orElse(Map.of()));
    report.attached().forEach(block -> extend(runs, block));
    if (report.unscoredReason().isPresent()) {
      return Optional.of(Lack.UNREADABLE);
    } else if (report.alarm().time().isEmpty()) {
      return Optional.of(Lack.TIME);
    } else if (bed.isEmpty()) {
      return Optional.of(Lack.BED);
    } else if (signal.filter(s -> !belongs(s.origin(), report.origin())).isPresent()) {
      return Optional.of(Lack.PATIENT);
    } else if (runs.isEmpty()) {
      return Optional.of(Lack.WAVEFORM);
    }
    Instant at = report.alarm().time().get().toInstant();
    List<Run> reaching =
        runs.values().stream()
            .filter(run -> !run.to().plus(Evidence.MAX_SHORTFALL).plus(grace).isBefore(at))
            .toList();
    if (reaching.isEmpty()) {
      return Optional.of(Lack.STALE);
    }
    // An alarm may be up to a minute late if its message's own time agrees with the waveform.
    Instant sent =
        report
            .sentAt()
            .filter(time -> time.isAfter(at) && time.isBefore(at.plusSeconds(60)))
            .orElse(at);
    if (reaching.stream().anyMatch(run -> run.to().isAfter(sent.plus(MAX_LEAD)))) {
      return Optional.of(Lack.CLOCKS);
    }
    boolean enough = reaching.stream().anyMatch(run -> !run.from().isAfter(at.minus(NEEDED)));
    return enough ? Optional.empty() : Optional.of(Lack.SHORT);
  }

  private void extend(Map<Channel, Run> runs, WaveBlock block) {
    Channel.Type type = block.channel().type();
    if (type != Channel.Type.ECG && type != Channel.Type.ABP && type != Channel.Type.PLETH) {
      return;
    }
    Run last = runs.get(block.channel());
    if (last == null && runs.size() >= MAX_CHANNELS) {
      return;
    }
    // Flat signal is valid: it is what asystole looks like.
    if (IntStream.range(0, block.length()).allMatch(i -> Float.isNaN(block.sample(i)))) {
      runs.put(block.channel(), new Run(block.end(), block.end()));
      return;
    }
    channelTypes.add(type);
    if (last == null
        || block.start().isAfter(last.to().plus(BRIDGED))
        || block.end().isBefore(last.from())) {
      runs.put(block.channel(), new Run(block.start(), block.end()));
    } else {
      runs.put(
          block.channel(),
          new Run(
              Collections.min(List.of(last.from(), block.start())),
              Collections.max(List.of(last.to(), block.end()))));
    }
  }

  private void lack(Lack lack) {
    lacks.merge(lack, 1L, Long::sum);
  }

  /** Safety rule S8: the same patient, or with no patient id the same sender. */
  private static boolean belongs(Origin signal, Origin other) {
    return (signal.patient().isKnown() && other.patient().isKnown())
        ? !signal.patient().contradicts(other.patient())
        : signal.sender().equals(other.sender());
  }

  /** FHIR may link an alarm to its signal by patient or device alone. */
  private static Optional<Long> key(Origin origin, boolean fhir) {
    if (origin.bed().isKnown()) {
      return Optional.of(Digest.of(origin.bed().toString(), BedKey.of(origin).scope()));
    }
    String link = origin.patient().isKnown() ? origin.patient().id() : origin.device();
    return fhir && !link.isEmpty() ? Optional.of(Digest.of(link)) : Optional.empty();
  }
}
