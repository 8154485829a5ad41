package org.alarmgate.conformance;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Where something was seen. The parts that do not apply are empty or 0.
 *
 * @param source a file, a connection or a scenario
 * @param message counts the source's messages from 1
 * @param part such as {@code segment 7} or {@code line 3}
 * @param field such as {@code OBX-5}, or a path in XML or JSON
 */
public record Place(String source, long message, String part, String field) {

  public static Place of(String source) {
    return of(source, 0);
  }

  public static Place of(String source, long message) {
    return new Place(source, message, "", "");
  }

  public Place at(String newPart, String newField) {
    return new Place(source, message, newPart, newField);
  }

  @Override
  public String toString() {
    return Stream.of(source, message == 0 ? "" : "message " + message, part, field)
        .filter(word -> !word.isEmpty())
        .collect(Collectors.joining(", "));
  }
}
