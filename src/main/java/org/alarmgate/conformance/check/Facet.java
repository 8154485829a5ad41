package org.alarmgate.conformance.check;

import java.util.List;
import java.util.Optional;

/** The coded facets of an alert (PCD TF-2 B.8.5). The event, facet 1, has no code of its own. */
enum Facet {
  SOURCE(68480, "MDC_ATTR_ALERT_SOURCE"),
  PHASE(68481, "MDC_ATTR_EVENT_PHASE"),
  STATE(68482, "MDC_ATTR_ALARM_STATE"),
  INACTIVATION(68483, "MDC_ATTR_ALARM_INACTIVATION_STATE"),
  PRIORITY(68484, "MDC_ATTR_ALARM_PRIORITY"),
  TYPE(68485, "MDC_ATTR_ALERT_TYPE");

  /** The old codes ran from 68164 in the same order. */
  private static final int OLD_CODE_OFFSET = 68480 - 68164;

  private static final List<Facet> ALL = List.of(values());

  final int number;
  private final String reference;

  Facet(int number, String reference) {
    this.number = number;
    this.reference = reference;
  }

  /** By number, else by name, so that a wrong code is one finding and not also a missing facet. */
  static Optional<Facet> of(Term term) {
    int digits = term.digits();
    boolean oldName = term.name().startsWith("MDC_ATTR_AL");
    Facet named = null;
    for (Facet facet : ALL) {
      if (digits == facet.number) {
        return Optional.of(facet);
      }
      if (term.name().equals(facet.reference)
          || (oldName && digits == facet.number - OLD_CODE_OFFSET)) {
        named = facet;
      }
    }
    return Optional.ofNullable(named);
  }

  String code() {
    return number + "^" + reference + "^MDC";
  }
}
