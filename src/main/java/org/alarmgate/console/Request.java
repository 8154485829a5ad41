package org.alarmgate.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.alarmgate.alarm.BadInputException;

/**
 * An HTTP request, free of any server.
 *
 * @param root the path at which the console is mounted; empty at the top
 * @param path below that
 * @param query as it came, still encoded
 * @param headers gives a header's value, or an empty text
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Request(
    String method,
    String scheme,
    String root,
    String path,
    String query,
    UnaryOperator<String> headers,
    byte[] body) {
  String header(String name) {
    return headers.apply(name);
  }

  /** Empty when it is not given. */
  String parameter(String name) {
    try {
      return URLDecoder.decode(pair(query, "&", name), UTF_8).strip();
    } catch (IllegalArgumentException e) {
      throw new BadInputException(name + ": expected URL encoding", e);
    }
  }

  /** The names in the query. */
  List<String> parameterNames() {
    return Arrays.stream(query.split("&", -1))
        .map(pair -> pair.replaceFirst("=.*", ""))
        .filter(name -> !name.isEmpty())
        .distinct()
        .toList();
  }

  /** Whether a page asks by itself, for what it is showing already. */
  boolean isRefresh() {
    return header("X-Refresh").equals("true");
  }

  String cookie(String name) {
    return pair(header("Cookie"), ";", name).replace("\"", "");
  }

  JsonNode json() {
    return Json.object(body)
        .orElseThrow(() -> new BadInputException("the body: expected a JSON object"));
  }

  private static String pair(String pairs, String separator, String name) {
    return Arrays.stream(pairs.split(separator, -1))
        .map(String::strip)
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> pair.substring(name.length() + 1))
        .findFirst()
        .orElse("");
  }
}
