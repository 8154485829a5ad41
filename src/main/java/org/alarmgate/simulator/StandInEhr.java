package org.alarmgate.simulator;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * An EHR for demos and tests: it takes FHIR transactions on a free loopback port, and keeps only
 * which version each resource has reached.
 */
public final class StandInEhr implements AutoCloseable {
  private final ObjectMapper json = new ObjectMapper();
  private final Map<String, Integer> versions = new ConcurrentHashMap<>();
  private final Consumer<JsonNode> receiver;
  private final HttpServer server;

  /** {@code receiver} sees each transaction before it is answered, one at a time. */
  public StandInEhr(Consumer<JsonNode> receiver) throws IOException {
    this.receiver = receiver;
    this.server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/fhir", this::handle);
    server.start();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      JsonNode bundle = read(exchange);
      if (exchange.getRequestMethod().equals("POST")
          && bundle.path("resourceType").asText().equals("Bundle")
          && bundle.path("type").asText().equals("transaction")) {
        receiver.accept(bundle);
        answer(exchange, 200, response(bundle));
      } else {
        ObjectNode outcome = json.createObjectNode().put("resourceType", "OperationOutcome");
        outcome
            .putArray("issue")
            .addObject()
            .put("severity", "error")
            .put("code", "invalid")
            .put("diagnostics", "expected a POST of a transaction Bundle in JSON");
        answer(exchange, 400, outcome);
      }
    }
  }

  private JsonNode read(HttpExchange exchange) throws IOException {
    try {
      return json.readTree(exchange.getRequestBody().readAllBytes());
    } catch (JsonProcessingException e) {
      return json.missingNode();
    }
  }

  private JsonNode response(JsonNode transaction) {
    ObjectNode response =
        json.createObjectNode().put("resourceType", "Bundle").put("type", "transaction-response");
    for (JsonNode entry : transaction.path("entry")) {
      String url = entry.at("/request/url").asText();
      int version = versions.merge(url, 1, Integer::sum);
      response
          .withArray("entry")
          .addObject()
          .putObject("response")
          .put("status", version == 1 ? "201 Created" : "200 OK")
          .put("location", url + "/_history/" + version)
          .put("etag", "W/\"" + version + "\"");
    }
    return response;
  }

  private void answer(HttpExchange exchange, int status, JsonNode resource) throws IOException {
    byte[] body = json.writeValueAsBytes(resource);
    exchange.getResponseHeaders().set("Content-Type", "application/fhir+json");
    exchange.sendResponseHeaders(status, body.length);
    exchange.getResponseBody().write(body);
  }

  /** The value for {@code ehr.url}. */
  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/fhir";
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
