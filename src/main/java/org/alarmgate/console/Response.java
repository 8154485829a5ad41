package org.alarmgate.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An HTTP response. A header's name may occur more than once. */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Response(
    int status, String contentType, List<Map.Entry<String, String>> headers, byte[] body) {
  static Response of(JsonNode json) {
    return new Response(
        200, "application/json", List.of(), (json.toPrettyString() + "\n").getBytes(UTF_8));
  }

  static Response error(int status, String problem) {
    return new Response(
        status, "application/json", List.of(), of(Json.object().put("error", problem)).body());
  }

  static Response download(String name, String contentType, byte[] body) {
    return new Response(200, contentType, List.of(), body)
        .with("Content-Disposition", "attachment; filename=\"" + name + "\"");
  }

  static Response redirect(String location) {
    return new Response(303, "text/plain", List.of(), new byte[0]).with("Location", location);
  }

  Response with(String name, String value) {
    return new Response(
        status,
        contentType,
        Stream.concat(headers.stream(), Stream.of(Map.entry(name, value))).toList(),
        body);
  }
}
