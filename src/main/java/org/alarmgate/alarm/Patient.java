package org.alarmgate.alarm;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A patient's identifiers (PID-3).
 *
 * @param identifiers the best first, whatever order they came in; none when the monitor has no
 *     patient admitted
 */
public record Patient(List<PatientId> identifiers) {
  /** Far more than a hospital gives one patient. */
  public static final int MAX_IDENTIFIERS = 16;

  private static final Comparator<PatientId> BEST_FIRST =
      Comparator.comparingInt(PatientId::rank)
          .thenComparing(id -> id.system().isEmpty())
          .thenComparing(PatientId::authority)
          .thenComparing(PatientId::value)
          .thenComparing(PatientId::type);

  public static final Patient UNKNOWN = new Patient(List.of());

  public Patient {
    identifiers =
        identifiers.stream()
            .filter(id -> !id.value().isEmpty())
            .distinct()
            .sorted(BEST_FIRST)
            .limit(MAX_IDENTIFIERS)
            .toList();
  }

  /** With one identifier, of no type. The authority may be empty. */
  public Patient(String id, String authority) {
    this(List.of(new PatientId(id, authority, "", "")));
  }

  /** The best identifier's number; empty for an unknown patient. */
  public String id() {
    return isKnown() ? identifiers.get(0).value() : "";
  }

  /** Who issued that; may be empty. */
  public String authority() {
    return isKnown() ? identifiers.get(0).authority() : "";
  }

  public boolean isKnown() {
    return !identifiers.isEmpty();
  }

  /** The first identifier of a type, or else the best. */
  public Optional<PatientId> identifier(String type) {
    return identifiers.stream()
        .filter(id -> id.typeCode().equalsIgnoreCase(type))
        .findFirst()
        .or(() -> identifiers.stream().findFirst());
  }

  /** Whether it has an identifier that was merged into another. */
  public boolean isMerged() {
    return identifiers.stream().anyMatch(id -> id.type().equals(PatientId.MERGED));
  }

  /** They share an identifier, and do not have two different numbers of their best one's series. */
  public boolean isSame(Patient other) {
    if (identifiers.stream().noneMatch(other::has)) {
      return false;
    }
    PatientId mine = identifiers.get(0);
    PatientId theirs = other.identifiers.get(0);
    return other.has(mine) || has(theirs) || !mine.isComparable(theirs);
  }

  /** Both are identified, and not as the same person. */
  public boolean contradicts(Patient other) {
    return isKnown() && other.isKnown() && !isSame(other);
  }

  /** With those identifiers of the same person that this lacks. */
  public Patient with(Patient same) {
    return new Patient(
        Stream.concat(identifiers.stream(), same.identifiers.stream().filter(id -> !has(id)))
            .toList());
  }

  private boolean has(PatientId id) {
    return identifiers.stream().anyMatch(id::matches);
  }

  /** Keeps the identifiers out of logs and errors (S11). */
  @Override
  public String toString() {
    return isKnown() ? "Patient[identified]" : "Patient[unknown]";
  }
}
