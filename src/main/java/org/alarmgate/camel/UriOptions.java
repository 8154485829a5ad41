package org.alarmgate.camel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.input.Spelling;
import org.alarmgate.input.Value;

/** The options in an endpoint's URI. One that nothing asks for is an error. */
final class UriOptions {
  private final String endpoint;
  private final Map<String, Object> given;
  private final List<String> known = new ArrayList<>();

  UriOptions(String endpoint, Map<String, Object> given) {
    this.endpoint = endpoint;
    this.given = given;
  }

  Value get(String name, String fallback) {
    known.add(name);
    Object value = given.remove(name);
    return new Value(
        endpoint + ": " + name,
        value == null ? fallback : value.toString().replaceFirst("^RAW[({](.*)[)}]$", "$1"));
  }

  void requireAllUsed() {
    for (String name : given.keySet()) {
      throw new BadInputException(
          endpoint
              + ": "
              + (known.isEmpty() ? "takes no options" : Spelling.unknown("option", name, known)));
    }
  }

  /** The values of an option, which commas separate. */
  List<Value> list(String name) {
    Value all = get(name, "");
    return Arrays.stream(all.text().split(","))
        .map(String::strip)
        .filter(text -> !text.isEmpty())
        .map(text -> new Value(all.place(), text))
        .toList();
  }
}
