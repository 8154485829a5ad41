package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Shorthands for Jackson's trees. */
final class Json {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private Json() {}

  static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  /** Empty unless the bytes are one JSON object. */
  static Optional<JsonNode> object(byte[] bytes) {
    try {
      return Optional.of(MAPPER.readTree(bytes)).filter(JsonNode::isObject);
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  static <T> ArrayNode array(List<T> items, Function<T, JsonNode> json) {
    return MAPPER.createArrayNode().addAll(items.stream().map(json).toList());
  }

  static ArrayNode texts(List<String> texts) {
    return array(texts, MAPPER.getNodeFactory()::textNode);
  }
}
