package org.alarmgate.feed;

/**
 * What is wrong with a message, and where. It never quotes the message, which may hold patient data
 * (S11).
 *
 * @param segment the segment's name
 * @param occurrence counts the segments of that name from 1
 * @param field from 1; 0 for the segment as a whole
 */
public record Fault(Type type, String segment, int occurrence, int field, String problem) {
  /** The error conditions of HL7 table 0357. */
  public enum Type {
    STRUCTURE(100, "Segment sequence error"),
    MISSING(101, "Required field missing"),
    BAD_VALUE(102, "Data type error"),
    UNKNOWN_VALUE(103, "Table value not found"),
    INTERNAL(207, "Application internal error");

    private final int code;
    private final String title;

    Type(int code, String title) {
      this.code = code;
      this.title = title;
    }

    public int code() {
      return code;
    }

    public String title() {
      return title;
    }
  }

  /** A fault of no one segment. */
  public static Fault of(Type type, String problem) {
    return new Fault(type, "", 0, 0, problem);
  }

  /** Such as {@code OBX-5 (OBX number 3): sample 17 is not a number}. */
  @Override
  public String toString() {
    if (segment.isEmpty()) {
      return problem;
    }
    String place = field == 0 ? segment : segment + "-" + field;
    boolean repeats = segment.equals("OBX") || occurrence > 1;
    return place + (repeats ? " (" + segment + " number " + occurrence + ")" : "") + ": " + problem;
  }
}
