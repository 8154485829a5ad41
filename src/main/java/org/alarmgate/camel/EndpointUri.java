package org.alarmgate.camel;

import java.util.Arrays;
import java.util.List;
import org.alarmgate.input.Value;

/**
 * An {@code alarmgate:} URI, taken apart.
 *
 * @param name of an outbox; empty for the other operations
 */
record EndpointUri(
    String text,
    AlarmgateComponent component,
    String operation,
    String name,
    EndpointOptions options) {
  /** An option's text, which an error will name. */
  Value value(String option, String given) {
    return new Value(
        "alarmgate:" + operation + (name.isEmpty() ? "" : ":" + name) + ": " + option, given);
  }

  /** Likewise, the values of one that commas separate. */
  List<Value> values(String option, String given) {
    return Arrays.stream(given.split(","))
        .filter(each -> !each.isBlank())
        .map(each -> value(option, each))
        .toList();
  }
}
