package org.alarmgate.model;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.alarmgate.alarm.BadInputException;

/** One object of a manifest. Every error names the file, the key and what was expected. */
final class Section {
  private static final int MAX_LISTED = 12;

  private final JsonNode node;
  private final String place;
  private final String prefix;

  private Section(JsonNode node, String place, String prefix) {
    this.node = node;
    this.place = place;
    this.prefix = prefix;
  }

  static Section root(JsonNode node, String place) {
    if (!node.isObject()) {
      throw new BadInputException(place + ": expected a JSON object");
    }
    return new Section(node, place, "");
  }

  /** Refuses any other key. */
  Section allow(String... keys) {
    List<String> known = List.of(keys);
    for (Map.Entry<String, JsonNode> entry : node.properties()) {
      if (!known.contains(entry.getKey())) {
        throw new BadInputException(
            "%s: %s%s: unknown key, the nearest valid one is '%s'"
                .formatted(place, prefix, entry.getKey(), nearest(entry.getKey(), known)));
      }
    }
    return this;
  }

  boolean has(String key) {
    return node.has(key);
  }

  Section section(String key) {
    if (!node.path(key).isObject()) {
      throw wrong(key, "an object");
    }
    return new Section(node.path(key), place, prefix + key + ".");
  }

  String text(String key, String pattern, String expected) {
    JsonNode value = node.path(key);
    if (!(value.isTextual() || value.isIntegralNumber()) || !value.asText().matches(pattern)) {
      throw wrong(key, expected);
    }
    return value.asText();
  }

  double number(String key, double min, double max) {
    JsonNode value = node.path(key);
    if (!value.isNumber() || value.asDouble() < min || value.asDouble() > max) {
      throw wrong(key, "a number from " + min + " to " + max);
    }
    return value.asDouble();
  }

  int whole(String key, int min, int max) {
    JsonNode value = node.path(key);
    if (!value.canConvertToExactIntegral() || value.asDouble() < min || value.asDouble() > max) {
      throw wrong(key, "a whole number from " + min + " to " + max);
    }
    return value.asInt();
  }

  boolean flag(String key) {
    if (!node.path(key).isBoolean()) {
      throw wrong(key, "true or false");
    }
    return node.path(key).asBoolean();
  }

  <T> T choice(String key, List<T> options, Function<T, String> name) {
    return pick(key, node.path(key), options, name);
  }

  /** A list of one or more of the options. */
  <T> List<T> choices(String key, List<T> options, Function<T, String> name) {
    if (!node.path(key).isArray() || node.path(key).isEmpty()) {
      throw wrong(key, "a list of one or more names");
    }
    List<T> chosen = new ArrayList<>();
    for (JsonNode item : node.path(key)) {
      chosen.add(pick(key + "[" + chosen.size() + "]", item, options, name));
    }
    return chosen;
  }

  Map<String, String> asText() {
    Map<String, String> values = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> entry : node.properties()) {
      JsonNode value = entry.getValue();
      values.put(entry.getKey(), value.isValueNode() ? value.asText() : value.toString());
    }
    return values;
  }

  BadInputException wrong(String key, String expected) {
    return wrong(key, node.path(key), expected);
  }

  private BadInputException wrong(String key, JsonNode value, String expected) {
    String text = value.toString();
    String found =
        value.isMissingNode() ? "missing" : text.substring(0, Math.min(80, text.length()));
    return new BadInputException(
        place + ": " + prefix + key + ": is " + found + ", expected " + expected);
  }

  private <T> T pick(String key, JsonNode value, List<T> options, Function<T, String> name) {
    List<String> names = options.stream().map(name).toList();
    int index = names.indexOf(value.asText());
    if (index >= 0) {
      return options.get(index);
    }
    throw wrong(
        key,
        value,
        names.size() <= MAX_LISTED
            ? "one of " + String.join(", ", names)
            : "a known name; the nearest is '" + nearest(value.asText(), names) + "'");
  }

  /** The name that differs by the fewest pairs of letters. */
  private static String nearest(String word, List<String> names) {
    Set<String> pairs = pairs(word);
    return Collections.min(
        names,
        Comparator.comparingLong(
            name -> name.length() - 2 * pairs(name).stream().filter(pairs::contains).count()));
  }

  private static Set<String> pairs(String word) {
    String padded = " " + word.toLowerCase(Locale.ROOT) + " ";
    return IntStream.range(1, padded.length())
        .mapToObj(i -> padded.substring(i - 1, i + 1))
        .collect(Collectors.toSet());
  }
}
