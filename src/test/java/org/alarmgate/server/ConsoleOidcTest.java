package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URLDecoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.cli.Cli;
import org.alarmgate.console.Role;
import org.alarmgate.testing.Receiver;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sign-in through a small OpenID provider on loopback, which checks the client's part. */
class ConsoleOidcTest {
  @TempDir static Path folder;
  private static TestGateway gateway;
  private static Receiver nurseCall;
  private static HttpServer provider;
  private static String issuer;
  private static RSAKey key;
  private static volatile String challenge;
  private static volatile String idToken;

  private final ConsoleClient browser = new ConsoleClient(gateway.url("/"));

  @BeforeAll
  static void start() throws Exception {
    key = new RSAKeyGenerator(2048).keyID("k").generate();
    provider = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    issuer = "http://127.0.0.1:" + provider.getAddress().getPort();
    provider.createContext(
        "/.well-known/openid-configuration",
        exchange ->
            answer(
                exchange,
                200,
                "{\"issuer\": \"@\", \"authorization_endpoint\": \"@/authorize\", \"token_endpoint\": \"@/token\", \"subject_types_supported\": [\"public\"], \"jwks_uri\": \"@/keys\"}"
                    .replace("@", issuer)));
    provider.createContext(
        "/keys", exchange -> answer(exchange, 200, new JWKSet(key).toString(true)));
    provider.createContext("/token", ConsoleOidcTest::token);
    provider.start();
    nurseCall = new Receiver();
    gateway =
        new TestGateway(folder)
            .start(
                "nurse-call.url=" + nurseCall.url(),
                "oidc.issuer=" + issuer,
                "oidc.client-id=console",
                "oidc.client-secret=secret",
                "oidc.role-claim=realm.roles");
  }

  @AfterAll
  static void stop() throws IOException {
    gateway.close();
    nurseCall.close();
    provider.stop(0);
  }

  @Test
  void providersUserGetsTheHighestRoleInTheClaim() throws Exception {
    assertThat(signIn(claims -> claims, key)).isEqualTo(gateway.url("/").toString());

    JsonNode session = browser.json("/api/session");
    assertThat(session.path("user").asText()).isEqualTo("tester (oidc 17)");
    assertThat(session.path("role").asText()).isEqualTo("reviewer");
    assertThat(browser.get("/api/audit").statusCode()).isEqualTo(403);
  }

  @Test
  void tokenThatIsNotForThisSignInLetsNobodyIn() throws Exception {
    List<UnaryOperator<JWTClaimsSet.Builder>> faults =
        List.of(
            claims -> claims.issuer(issuer + "/other"),
            claims -> claims.audience("another-client"),
            claims -> claims.claim("azp", "another-client"),
            claims -> claims.claim("nonce", "old"),
            claims -> claims.expirationTime(Date.from(Instant.EPOCH)));
    for (UnaryOperator<JWTClaimsSet.Builder> fault : faults) {
      assertThat(signIn(fault, key)).endsWith("#refused=401");
    }
    assertThat(signIn(claims -> claims, new RSAKeyGenerator(2048).keyID("k").generate()))
        .endsWith("#refused=401");
    assertThat(signIn(claims -> claims.claim("realm", Map.of("roles", List.of("porter"))), key))
        .endsWith("#refused=403");
    assertThat(browser.get("/api/board").statusCode()).isEqualTo(401);
    assertThat(
            gateway.json("/api/audit?who=tester&text=sign+in+refused").findValuesAsText("detail"))
        .singleElement()
        .asString()
        .contains("no role");
  }

  @Test
  void providerThatHangsLeavesLocalSignInFree(@TempDir Path other) throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        TestGateway hung =
            new TestGateway(other)
                .start(
                    "nurse-call.url=" + nurseCall.url(),
                    "oidc.issuer=http://127.0.0.1:" + silent.getLocalPort(),
                    "oidc.client-id=console")) {
      ConsoleClient.addUsers(hung);
      HttpClient http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
      List<CompletableFuture<HttpResponse<String>>> tries =
          Stream.generate(
                  () ->
                      http.sendAsync(
                          HttpRequest.newBuilder(hung.url("/console/sign-in")).build(),
                          HttpResponse.BodyHandlers.ofString()))
              .limit(4)
              .toList();
      assertThat(
              location(
                  tries
                      .get(0)
                      .applyToEither(tries.get(1), one -> one)
                      .applyToEither(
                          tries.get(2).applyToEither(tries.get(3), one -> one), one -> one)
                      .join()))
          .endsWith("#refused=429");

      assertThat(ConsoleClient.of(hung, Role.VIEWER).get("/api/board").statusCode()).isEqualTo(200);
      for (int i = 0; i < 3; i++) {
        silent.accept().close();
      }
    }
  }

  @Test
  void callbackCountsOnlyInTheBrowserThatBeganIt() throws Exception {
    String callback = begin(claims -> claims, key);
    ConsoleClient other = new ConsoleClient(gateway.url("/"));
    other.get("/console/sign-in");

    assertThat(location(other.get(callback))).endsWith("#refused=401");
    assertThat(other.get("/api/board").statusCode()).isEqualTo(401);
  }

  @Test
  void checkRefusesAProviderWithNoClient() {
    assertThat(Cli.run("check", "--set", "oidc.issuer=" + issuer).err()).contains("oidc.client-id");
  }

  private String signIn(UnaryOperator<JWTClaimsSet.Builder> change, RSAKey signer)
      throws Exception {
    return location(browser.get(begin(change, signer)));
  }

  /** Plays the provider's sign-in page, and gives the address that it sends the browser back to. */
  private String begin(UnaryOperator<JWTClaimsSet.Builder> change, RSAKey signer) throws Exception {
    String asked = location(browser.get("/console/sign-in"));
    assertThat(asked)
        .startsWith(issuer + "/authorize?")
        .contains("code_challenge_method=S256", "client_id=console");
    challenge = parameter(asked, "code_challenge");
    SignedJWT token =
        new SignedJWT(
            new JWSHeader.Builder(JWSAlgorithm.RS256).keyID("k").build(),
            change
                .apply(
                    new JWTClaimsSet.Builder()
                        .issuer(issuer)
                        .audience("console")
                        .subject("17")
                        .issueTime(Date.from(Instant.now()))
                        .expirationTime(Date.from(Instant.now().plusSeconds(600)))
                        .claim("nonce", parameter(asked, "nonce"))
                        .claim("preferred_username", "tester")
                        .claim("realm", Map.of("roles", List.of("porter", "reviewer", "viewer"))))
                .build());
    token.sign(new RSASSASigner(signer));
    idToken = token.serialize();
    return parameter(asked, "redirect_uri") + "?code=granted&state=" + parameter(asked, "state");
  }

  private static void token(HttpExchange exchange) throws IOException {
    String form = "?" + new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    boolean right =
        parameter(form, "code").equals("granted")
            && Base64URL.encode(sha256(parameter(form, "code_verifier")))
                .toString()
                .equals(challenge)
            && exchange
                .getRequestHeaders()
                .getFirst("Authorization")
                .equals(
                    "Basic "
                        + Base64.getEncoder().encodeToString("console:secret".getBytes(UTF_8)));
    answer(
        exchange,
        right ? 200 : 400,
        right
            ? "{\"access_token\": \"a\", \"token_type\": \"Bearer\", \"id_token\": \""
                + idToken
                + "\"}"
            : "{}");
  }

  private static byte[] sha256(String text) throws IOException {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IOException(e);
    }
  }

  private static void answer(HttpExchange exchange, int status, String json) throws IOException {
    exchange.getResponseHeaders().add("Content-Type", "application/json");
    exchange.sendResponseHeaders(status, 0);
    exchange.getResponseBody().write(json.getBytes(UTF_8));
    exchange.close();
  }

  private static String parameter(String url, String name) {
    return URLDecoder.decode(
        Pattern.compile("[?&]" + name + "=([^&]*)")
            .matcher(url)
            .results()
            .findFirst()
            .orElseThrow()
            .group(1),
        UTF_8);
  }

  private static String location(HttpResponse<String> response) {
    return response.headers().firstValue("Location").orElseThrow();
  }
}
