package org.alarmgate.alarm;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * What an alarm's own message says of its patient besides the identifiers. It is read only for the
 * chart.
 *
 * @param name the components of PID-5: family, given, further names, suffix, prefix; may be empty
 * @param visit PV1-19
 */
public record PatientDetails(List<String> name, Optional<PatientId> visit) {
  public static final PatientDetails NONE = new PatientDetails(List.of(), Optional.empty());

  /** As {@code Family, Given Further}. */
  public String displayName() {
    String given =
        name.stream()
            .skip(1)
            .limit(2)
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(" "));
    String family = name.isEmpty() ? "" : name.get(0);
    return family.isEmpty() || given.isEmpty() ? family + given : family + ", " + given;
  }

  /** Keeps them out of logs and errors (S11). */
  @Override
  public String toString() {
    return "PatientDetails";
  }
}
