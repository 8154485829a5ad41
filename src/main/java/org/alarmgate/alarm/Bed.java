package org.alarmgate.alarm;

/** A patient's assigned place (PV1-3). Any part may be empty. */
public record Bed(String unit, String room, String bed, String facility) {
  public static final Bed NONE = new Bed("", "", "", "");

  /** The reverse of {@link #toString}. */
  public static Bed parse(String text) {
    String[] parts = (text + "^^^").split("\\^", -1);
    return new Bed(parts[0], parts[1], parts[2], parts[3]);
  }

  /** Whether this names one place: a unit alone does not. */
  public boolean isKnown() {
    return !bed.isEmpty() || !room.isEmpty();
  }

  /** The same bed, taking a missing facility for the other's. */
  public boolean isSamePlace(Bed other) {
    return unit.equals(other.unit)
        && room.equals(other.room)
        && bed.equals(other.bed)
        && (facility.isEmpty() || other.facility.isEmpty() || facility.equals(other.facility));
  }

  /** As PV1-3 writes it, {@code unit^room^bed^facility}, without empty trailing parts. */
  @Override
  public String toString() {
    String text = String.join("^", unit, room, bed, facility);
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) == '^') {
      end--;
    }
    return text.substring(0, end);
  }
}
