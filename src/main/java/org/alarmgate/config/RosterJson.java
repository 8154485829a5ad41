package org.alarmgate.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.alarm.Words;
import org.alarmgate.config.RosterFile.Column;
import org.alarmgate.input.Spelling;
import org.alarmgate.input.Value;
import org.alarmgate.paging.Assignment;
import org.alarmgate.paging.Roster;
import org.apache.commons.csv.CSVFormat;

/**
 * Assignments as the API gives and takes them: an array of objects with the CSV's columns as keys.
 */
public final class RosterJson {
  private static final List<String> KEYS =
      List.of("unit", "room", "bed", "tier", "recipient", "name", "from", "to", "days");

  private RosterJson() {}

  public static ArrayNode write(Roster roster) {
    ArrayNode rows = JsonNodeFactory.instance.arrayNode();
    for (Assignment row : roster.assignments()) {
      String days =
          row.shift().days().stream()
              .sorted()
              .map(day -> day.getDisplayName(TextStyle.SHORT, Locale.US))
              .collect(Collectors.joining(" "));
      rows.addObject()
          .put("unit", row.unit())
          .put("room", row.room())
          .put("bed", String.join(", ", row.beds()))
          .put("tier", row.tier())
          .put("recipient", row.recipient().id())
          .put("name", row.recipient().name())
          .put("from", row.shift().from().toString())
          .put("to", row.shift().to().toString())
          .put("days", days);
    }
    return rows;
  }

  /** Checks the JSON, and gives it as the CSV that is stored. */
  public static byte[] toCsv(byte[] json) {
    JsonNode rows;
    try {
      rows = new ObjectMapper().readTree(TextFiles.decode(json));
    } catch (JsonProcessingException e) {
      throw new BadInputException("not valid JSON: " + e.getOriginalMessage(), e);
    }
    if (!rows.isArray()) {
      throw new BadInputException("expected a JSON array of assignments");
    }
    List<Assignment> assignments = new ArrayList<>();
    for (JsonNode row : rows) {
      assignments.add(assignment("assignment " + (assignments.size() + 1), row));
    }
    StringBuilder csv = new StringBuilder(String.join(",", KEYS)).append("\r\n");
    for (JsonNode row : write(new Roster(assignments, List.of()))) {
      // The apostrophe keeps a spreadsheet from running a cell as a formula; reading removes it.
      csv.append(
              CSVFormat.DEFAULT.format(
                  KEYS.stream()
                      .map(key -> row.path(key).asText().replaceFirst("^(?=[=+\\-@'#])", "'"))
                      .toArray()))
          .append("\r\n");
    }
    return csv.toString().getBytes(UTF_8);
  }

  private static Assignment assignment(String place, JsonNode row) {
    Map<Column, String> cells = new EnumMap<>(Column.class);
    for (Map.Entry<String, JsonNode> field : row.properties()) {
      Column column =
          Column.headed(field.getKey())
              .orElseThrow(
                  () ->
                      new BadInputException(
                          place + ": " + Spelling.unknown("key", field.getKey(), KEYS)));
      if (field.getValue().isContainerNode()) {
        throw new BadInputException(
            place + ": " + Words.of(column) + ": expected a string or a number");
      }
      cells.put(column, field.getValue().isNull() ? "" : field.getValue().asText());
    }
    return RosterFile.assignment(
        column -> new Value(place + ": " + Words.of(column), cells.getOrDefault(column, "")));
  }
}
