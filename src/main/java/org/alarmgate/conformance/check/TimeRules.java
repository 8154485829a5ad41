package org.alarmgate.conformance.check;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.alarmgate.conformance.MessageKind;

/** The rules for the times in MSH, OBR and OBX. */
final class TimeRules {
  private static final String FORM = "YYYYMMDDHHMMSS[.SSSS]+ZZZZ";

  private TimeRules() {}

  static void check(MessageCheck probe, MessageKind kind, List<Group> groups) {
    time(probe, probe.message().header(), 7, "time.zone");
    for (Group group : groups) {
      group.request().ifPresent(obr -> request(probe, group, obr));
      boolean inherits =
          kind == MessageKind.PCD_01 && group.time(7).filter(Hl7Time::zoned).isPresent();
      group.rows().forEach(row -> time(probe, row, 14, inherits ? "time.row-zone" : "time.zone"));
      if (kind == MessageKind.PCD_01) {
        known(probe, group);
      }
    }
  }

  private static void request(MessageCheck probe, Group group, Segment obr) {
    time(probe, obr, 7, "time.zone");
    time(probe, obr, 8, "time.zone");
    group
        .time(7)
        .flatMap(from -> group.time(8).map(from::secondsTo))
        .filter(seconds -> !seconds.isNaN())
        .ifPresent(
            seconds -> probe.expect("time.interval", seconds >= 0, obr, 8, "not before OBR-7"));
  }

  private static void time(MessageCheck probe, Segment segment, int field, String zoneRule) {
    if (segment.text(field).isEmpty()) {
      return;
    }
    Optional<Hl7Time> stamp = Hl7Time.of(segment, field);
    probe.expect(
        "time.format", stamp.filter(Hl7Time::wellFormed).isPresent(), segment, field, FORM);
    stamp.ifPresent(
        time ->
            probe.expect(
                zoneRule, time.zoned(), segment, field, "an offset such as +0100 at the end"));
  }

  /** A value's time is its own, else that of a row above it in the device's tree, else OBR-7. */
  private static void known(MessageCheck probe, Group group) {
    if (group.request().isEmpty()) {
      return;
    }
    Segment obr = group.request().get();
    boolean known = !obr.text(7).isEmpty();
    if (!known) {
      Set<String> timed = new HashSet<>();
      known = true;
      for (Segment row : group.rows()) {
        List<String> path = List.of(row.text(4).split("\\.", 8));
        if (!row.text(14).isEmpty()) {
          timed.add(String.join(".", path.stream().takeWhile(n -> !n.equals("0")).toList()));
        } else if (!row.text(5).isEmpty()) {
          known &=
              IntStream.rangeClosed(1, path.size())
                  .anyMatch(n -> timed.contains(String.join(".", path.subList(0, n))));
        }
      }
    }
    probe.expect("time.known", known, obr, 7, "a time, since a value has none in OBX-14");
  }
}
