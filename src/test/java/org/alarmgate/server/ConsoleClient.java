package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.alarmgate.console.Role;

/** A browser's part in the API: it keeps cookies, and sends the session's CSRF token. */
final class ConsoleClient {
  static final String PASSWORD = "a password for tests";

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .cookieHandler(new CookieManager())
          .build();
  private final URI base;
  String csrf = "none yet";

  ConsoleClient(URI base) {
    this.base = base;
  }

  /** A user named for each role. Their hash has few rounds, as a line of the file may. */
  static void addUsers(TestGateway gateway) throws Exception {
    byte[] hash =
        SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
            .generateSecret(new PBEKeySpec(PASSWORD.toCharArray(), "salt".getBytes(UTF_8), 10, 256))
            .getEncoded();
    Files.write(
        Files.createDirectories(gateway.data).resolve("users"),
        Arrays.stream(Role.values())
            .map(
                role ->
                    role
                        + " "
                        + role
                        + " pbkdf2-sha256 10 salt "
                        + Base64.getUrlEncoder().withoutPadding().encodeToString(hash))
            .toList());
  }

  static ConsoleClient of(TestGateway gateway, Role role) throws Exception {
    ConsoleClient client = new ConsoleClient(gateway.url("/"));
    assertThat(client.signIn(role.toString(), PASSWORD).statusCode()).isEqualTo(200);
    return client;
  }

  HttpResponse<String> signIn(String name, String password) throws Exception {
    HttpResponse<String> response =
        send(
            "POST",
            "/api/session",
            new ObjectMapper().writeValueAsString(Map.of("name", name, "password", password)));
    csrf = json(response).path("csrf").asText(csrf);
    return response;
  }

  HttpResponse<String> send(String method, String path, String body) throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(base.resolve(path))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    return http.send(
        (csrf.isEmpty() ? request : request.header("X-CSRF-Token", csrf)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  HttpResponse<String> get(String path) throws Exception {
    return send("GET", path, "");
  }

  JsonNode json(String path) throws Exception {
    return json(get(path));
  }

  Path download(String path, Path file) throws Exception {
    return http.send(
            HttpRequest.newBuilder(base.resolve(path)).build(),
            HttpResponse.BodyHandlers.ofFile(file))
        .body();
  }

  static JsonNode json(HttpResponse<String> response) throws IOException {
    return new ObjectMapper().readTree(response.body());
  }
}
