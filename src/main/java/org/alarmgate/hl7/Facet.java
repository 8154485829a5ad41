package org.alarmgate.hl7;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Mdc;

/** The rows of an alert that are told by their OBX-3 (PCD TF-2 B.8.5). */
public enum Facet {
  SOURCE(68480, 68164, "MDC_ATTR_ALERT_SOURCE"),
  PHASE(68481, 68165, "MDC_ATTR_EVENT_PHASE"),
  STATE(68482, 68166, "MDC_ATTR_ALARM_STATE"),
  INACTIVATION(68483, 68167, "MDC_ATTR_ALARM_INACTIVATION_STATE"),
  PRIORITY(68484, 68168, "MDC_ATTR_ALARM_PRIORITY"),
  TYPE(68485, 68169, "MDC_ATTR_ALERT_TYPE");

  /** The coding system of the rows that Alarmgate adds to an alert, which are no facets. */
  public static final String ANNOTATION_SYSTEM = "99ALG";

  private static final List<Facet> ALL = List.of(values());

  private final int number;
  private final int oldNumber;
  private final String referenceName;

  Facet(int number, int oldNumber, String referenceName) {
    this.number = number;
    this.oldNumber = oldNumber;
    this.referenceName = referenceName;
  }

  public Code code() {
    return Code.mdc(number, referenceName);
  }

  /**
   * By number, or else by name: the framework's own example misprints the numbers, and the old ones
   * now mean other things, so they count only with a fitting name or none.
   */
  public static Optional<Facet> of(Code code) {
    int number = Mdc.number(code);
    String name = code.name().toUpperCase(Locale.ROOT).replace("_ALERT_", "_ALARM_");
    for (Facet facet : ALL) {
      if (number == facet.number) {
        return Optional.of(facet);
      }
    }
    return ALL.stream()
        .filter(
            f ->
                name.isEmpty()
                    ? number == f.oldNumber
                    : name.equals(f.referenceName.replace("_ALERT_", "_ALARM_")))
        .findFirst();
  }
}
