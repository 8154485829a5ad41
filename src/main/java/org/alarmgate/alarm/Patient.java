package org.alarmgate.alarm;

/**
 * A patient's identifier (PID-3). Names are never read.
 *
 * @param id empty when the monitor has no patient admitted
 * @param authority who issued the id; may be empty
 */
public record Patient(String id, String authority) {
  public static final Patient UNKNOWN = new Patient("", "");

  public boolean isKnown() {
    return !id.isEmpty();
  }

  /** Both are identified, and not as the same person. */
  public boolean contradicts(Patient other) {
    boolean bothIssued = !authority.isEmpty() && !other.authority.isEmpty();
    return isKnown()
        && other.isKnown()
        && (!id.equals(other.id) || (bothIssued && !authority.equals(other.authority)));
  }

  /** Keeps the identifier out of logs and errors (S11). */
  @Override
  public String toString() {
    return isKnown() ? "Patient[identified]" : "Patient[unknown]";
  }
}
