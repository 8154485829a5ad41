package org.alarmgate.feed;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;

/** Who is in which bed, as the hospital's ADT messages have it (S8). Thread-safe. */
public final class Census {
  /** Far more than the beds of any hospital group; beyond it the oldest admission is forgotten. */
  private static final int MAX_PATIENTS = 200_000;

  /** One patient in one bed. */
  public record Admission(Bed bed, Patient patient) {}

  private final Map<String, Admission> byPatient = new LinkedHashMap<>();

  /** By the bed without its facility, which ADT tends to give and monitors do not. */
  private final Map<Bed, List<Admission>> byBed = new HashMap<>();

  /**
   * What a movement changed.
   *
   * @param disturbed the beds whose patient is now someone else, or nobody
   */
  public record Change(List<Admission> ended, Optional<Admission> begun, List<Bed> disturbed) {}

  public synchronized Change apply(Item.Movement movement) {
    Patient patient = movement.origin().patient();
    Bed bed = movement.origin().bed();
    Admission earlier = byPatient.get(patient.id());
    boolean arrives = !movement.leaves() && bed.isKnown();
    List<Admission> ended = new ArrayList<>();
    List<Bed> disturbed = new ArrayList<>();
    if (arrives && earlier != null && earlier.bed().isSamePlace(bed)) {
      return new Change(ended, Optional.empty(), disturbed);
    }
    if (earlier != null) {
      ended.add(earlier);
      disturbed.add(earlier.bed());
    }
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
    if (byPatient.size() >= MAX_PATIENTS) {
      ended.add(byPatient.values().iterator().next());
    }
    ended.forEach(this::remove);
    Optional<Admission> begun =
        arrives ? Optional.of(new Admission(bed, patient)) : Optional.empty();
    begun.ifPresent(this::add);
    return new Change(ended, begun, disturbed);
  }

  /** Forgets everyone else. */
  public synchronized void replace(List<Admission> admissions) {
    byPatient.clear();
    byBed.clear();
    admissions.forEach(this::add);
  }

  private void add(Admission admission) {
    byPatient.put(admission.patient().id(), admission);
    byBed.computeIfAbsent(place(admission.bed()), bed -> new ArrayList<>()).add(admission);
  }

  /** The patient in a bed, unless there is none, or several facilities have such a bed. */
  public synchronized Patient patientIn(Bed bed) {
    List<Admission> there = in(bed);
    return there.size() == 1 ? there.get(0).patient() : Patient.UNKNOWN;
  }

  /** Gives a message that names only its patient that patient's bed. */
  public Origin placed(Origin origin) {
    if (origin.bed().isKnown() || !origin.patient().isKnown()) {
      return origin;
    }
    Admission admission;
    synchronized (this) {
      admission = byPatient.get(origin.patient().id());
    }
    return admission == null || admission.patient().contradicts(origin.patient())
        ? origin
        : new Origin(origin.sender(), origin.device(), admission.bed(), origin.patient());
  }

  private List<Admission> in(Bed bed) {
    return byBed.getOrDefault(place(bed), List.of()).stream()
        .filter(admission -> admission.bed().isSamePlace(bed))
        .toList();
  }

  private void remove(Admission admission) {
    byPatient.remove(admission.patient().id());
    byBed.computeIfPresent(
        place(admission.bed()),
        (bed, there) -> there.remove(admission) && there.isEmpty() ? null : there);
  }

  private static Bed place(Bed bed) {
    return new Bed(bed.unit(), bed.room(), bed.bed(), "");
  }
}
