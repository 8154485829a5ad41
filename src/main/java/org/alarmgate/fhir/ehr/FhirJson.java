package org.alarmgate.fhir.ehr;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** FHIR's JSON as Jackson's trees, which keep whatever a route has added to a Bundle. */
final class FhirJson {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
          .build();

  private FhirJson() {}

  /** A missing node if it is no JSON. */
  static JsonNode parse(byte[] json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }

  static byte[] bytes(JsonNode json) {
    try {
      return JSON.writeValueAsBytes(json);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("a number is too large to write");
    }
  }

  /** The items of an array; none of anything else. */
  static Stream<JsonNode> all(JsonNode array) {
    return array.isArray() ? StreamSupport.stream(array.spliterator(), false) : Stream.empty();
  }

  static List<ObjectNode> resources(JsonNode bundle, String type) {
    return all(bundle.path("entry"))
        .map(entry -> entry.path("resource"))
        .filter(resource -> resource.path("resourceType").asText().equals(type))
        .map(ObjectNode.class::cast)
        .toList();
  }

  /**
   * Whether a resource has an identifier with this value, and with this system unless that is
   * empty.
   */
  static boolean hasIdentifier(JsonNode resource, String system, String value) {
    return all(resource.path("identifier"))
        .anyMatch(
            id ->
                id.path("value").asText().equals(value)
                    && (system.isEmpty() || id.path("system").asText().equals(system)));
  }

  /** The id in a reference or a URL to a resource of this type, which may end in a version. */
  static Optional<String> id(String type, String url) {
    Matcher id =
        Pattern.compile("(?:^|/)" + type + "/([A-Za-z0-9._-]{1,200})(?:/_history/[^/]*)?$")
            .matcher(url);
    return id.find() && !id.group(1).matches("\\.+") ? Optional.of(id.group(1)) : Optional.empty();
  }

  /** A resource's own. */
  static Optional<String> id(JsonNode resource) {
    String type = resource.path("resourceType").asText();
    return type.matches("[A-Za-z]+")
        ? id(type, type + "/" + resource.path("id").asText())
        : Optional.empty();
  }
}
