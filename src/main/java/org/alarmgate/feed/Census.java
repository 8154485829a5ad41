package org.alarmgate.feed;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.PatientId;

/** Who is in which bed, as the hospital's ADT messages have it (S8). Thread-safe. */
public final class Census {
  /** Far more than the beds of any hospital group; beyond it the oldest admission is forgotten. */
  private static final int MAX_PATIENTS = 200_000;

  /** One patient in one bed. A merged patient who is in none is kept too, for the identifiers. */
  public record Admission(Bed bed, Patient patient) {}

  /** Oldest first. */
  private final Set<Admission> admissions = new LinkedHashSet<>();

  /** By the number of each identifier, which two authorities may both have given out. */
  private final Map<String, List<Admission>> byNumber = new HashMap<>();

  /** By the bed without its facility, which ADT tends to give and monitors do not. */
  private final Map<Bed, List<Admission>> byBed = new HashMap<>();

  /**
   * What a movement changed.
   *
   * @param disturbed the beds whose patient is now someone else, or nobody
   */
  public record Change(List<Admission> ended, Optional<Admission> begun, List<Bed> disturbed) {}

  public synchronized Change apply(Item.Movement movement) {
    Patient stated = movement.origin().patient();
    List<Admission> earlier = of(stated);
    Patient patient = stated;
    for (Admission each : earlier) {
      patient = patient.with(each.patient());
    }
    Bed bed = movement.origin().bed();
    boolean arrives = !movement.leaves() && bed.isKnown();
    Optional<Admission> stays =
        earlier.stream()
            .filter(
                each ->
                    each.bed().isKnown()
                        && (stated.isMerged() || (arrives && each.bed().isSamePlace(bed))))
            .reduce((older, newer) -> newer);
    if (stays.isPresent() && earlier.equals(List.of(new Admission(stays.get().bed(), patient)))) {
      return new Change(List.of(), Optional.empty(), List.of());
    }
    List<Admission> ended = new ArrayList<>(earlier);
    List<Bed> disturbed =
        new ArrayList<>(
            earlier.stream()
                .filter(each -> each.bed().isKnown() && !stays.equals(Optional.of(each)))
                .map(Admission::bed)
                .toList());
    if (stays.isEmpty()) {
      // A late message about a patient who has gone must not disturb the one who has come since.
      for (Bed left : List.of(movement.from(), arrives ? Bed.NONE : bed)) {
        if (left.isKnown() && in(left).isEmpty()) {
          disturbed.add(left);
        }
      }
      if (arrives) {
        ended.addAll(in(bed));
        disturbed.add(bed);
      }
    }
    if (admissions.size() >= MAX_PATIENTS) {
      ended.add(admissions.iterator().next());
    }
    ended.forEach(this::remove);
    Optional<Admission> begun =
        arrives || stated.isMerged()
            ? Optional.of(new Admission(stays.map(Admission::bed).orElse(bed), patient))
            : Optional.empty();
    begun.ifPresent(this::add);
    return new Change(ended, begun, disturbed);
  }

  /** Forgets everyone else. */
  public synchronized void replace(List<Admission> all) {
    admissions.clear();
    byNumber.clear();
    byBed.clear();
    all.forEach(this::add);
  }

  /** The patient in a bed, unless there is none, or several facilities have such a bed. */
  public synchronized Patient patientIn(Bed bed) {
    List<Admission> there = in(bed);
    return there.size() == 1 ? there.get(0).patient() : Patient.UNKNOWN;
  }

  /**
   * A message's patient, with what ADT knows besides: the other identifiers, and the one that
   * survived a merge.
   */
  public synchronized Patient identified(Origin origin) {
    List<Admission> same =
        of(origin.patient()).stream()
            .filter(each -> !each.bed().isKnown() || each.bed().isSamePlace(origin.bed()))
            .toList();
    return same.size() == 1 ? same.get(0).patient().with(origin.patient()) : origin.patient();
  }

  /** Gives a message that names only its patient that patient's bed. */
  public Origin placed(Origin origin) {
    if (origin.bed().isKnown() || !origin.patient().isKnown()) {
      return origin;
    }
    List<Admission> same;
    synchronized (this) {
      same = of(origin.patient());
    }
    return same.size() == 1
        ? new Origin(origin.sender(), origin.device(), same.get(0).bed(), origin.patient())
        : origin;
  }

  private List<Admission> of(Patient patient) {
    return numbers(patient)
        .flatMap(number -> byNumber.getOrDefault(number, List.of()).stream())
        .distinct()
        .filter(each -> each.patient().isSame(patient))
        .toList();
  }

  private List<Admission> in(Bed bed) {
    return byBed.getOrDefault(place(bed), List.of()).stream()
        .filter(admission -> admission.bed().isSamePlace(bed))
        .toList();
  }

  private void add(Admission admission) {
    admissions.add(admission);
    numbers(admission.patient())
        .forEach(
            number -> byNumber.computeIfAbsent(number, key -> new ArrayList<>()).add(admission));
    if (admission.bed().isKnown()) {
      byBed.computeIfAbsent(place(admission.bed()), bed -> new ArrayList<>()).add(admission);
    }
  }

  private void remove(Admission admission) {
    admissions.remove(admission);
    numbers(admission.patient())
        .forEach(
            number ->
                byNumber.computeIfPresent(
                    number, (key, same) -> same.remove(admission) && same.isEmpty() ? null : same));
    byBed.computeIfPresent(
        place(admission.bed()),
        (bed, there) -> there.remove(admission) && there.isEmpty() ? null : there);
  }

  private static Stream<String> numbers(Patient patient) {
    return patient.identifiers().stream().map(PatientId::value).distinct();
  }

  private static Bed place(Bed bed) {
    return new Bed(bed.unit(), bed.room(), bed.bed(), "");
  }
}
