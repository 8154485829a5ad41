package org.alarmgate.alarm;

/**
 * A coded term as the monitor sent it. Any part may be empty.
 *
 * @param system {@code MDC} for IEEE 11073-10101, else the sender's own name for its table
 */
public record Code(String id, String name, String system) {
  public static final Code NONE = new Code("", "", "");

  public static Code mdc(int id, String name) {
    return new Code(Integer.toString(id), name, "MDC");
  }

  public boolean isEmpty() {
    return id.isEmpty() && name.isEmpty();
  }
}
