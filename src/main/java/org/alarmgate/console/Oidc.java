package org.alarmgate.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.util.Base64;
import java.util.Comparator;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Words;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;

/** Sign-in through OpenID Connect: the code flow with PKCE. Thread-safe. */
final class Oidc {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final int MAX_BYTES = 1 << 20;

  /** Only algorithms with a public key: neither {@code none} nor a shared secret. */
  private static final Set<JWSAlgorithm> ALGORITHMS =
      Set.of(
          JWSAlgorithm.RS256,
          JWSAlgorithm.RS384,
          JWSAlgorithm.RS512,
          JWSAlgorithm.PS256,
          JWSAlgorithm.ES256,
          JWSAlgorithm.ES384);

  private final String issuer;
  private final String clientId;
  private final String clientSecret;
  private final String roleClaim;
  private final Clock clock;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();

  Oidc(Settings settings, Clock clock) {
    this.issuer = settings.get(Setting.OIDC_ISSUER).text();
    this.clientId = settings.get(Setting.OIDC_CLIENT_ID).text();
    this.clientSecret = settings.get(Setting.OIDC_CLIENT_SECRET).text();
    this.roleClaim = settings.get(Setting.OIDC_ROLE_CLAIM).text();
    this.clock = clock;
    if (clientId.isEmpty()) {
      throw settings
          .get(Setting.OIDC_CLIENT_ID)
          .expected("the client's id, since oidc.issuer is set");
    }
    if (!isSafe(issuer)) {
      throw settings
          .get(Setting.OIDC_ISSUER)
          .error("expected an https URL, unless it is on this machine");
    }
  }

  /**
   * Where to send the browser. State, nonce and PKCE verifier are all derived from {@code secret},
   * which stays in that browser's cookie: nothing is kept here for someone who is not signed in.
   */
  String authorization(String secret, String redirect) {
    String endpoint = endpoint(discover(), "authorization_endpoint");
    return endpoint
        + (endpoint.contains("?") ? "&" : "?")
        + form(
            Map.of(
                "response_type",
                "code",
                "scope",
                "openid profile",
                "client_id",
                clientId,
                "redirect_uri",
                redirect,
                "state",
                derived("state", secret),
                "nonce",
                derived("nonce", secret),
                "code_challenge",
                Secrets.digest(derived("verifier", secret)),
                "code_challenge_method",
                "S256"));
  }

  /** Who has come back from the provider. */
  User identify(Request callback, String secret, String redirect) {
    if (secret.isEmpty()
        || !Secrets.matches(derived("state", secret), callback.parameter("state"))) {
      throw new HttpError(401, "the sign-in did not begin in this browser, or took too long");
    }
    if (callback.parameter("code").isEmpty()) {
      throw new HttpError(401, "the provider did not sign you in");
    }
    JsonNode provider = discover();
    Map<String, String> grant =
        new HashMap<>(
            Map.of(
                "grant_type",
                "authorization_code",
                "code",
                callback.parameter("code"),
                "redirect_uri",
                redirect,
                "code_verifier",
                derived("verifier", secret)));
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(endpoint(provider, "token_endpoint")));
    if (clientSecret.isEmpty()) {
      grant.put("client_id", clientId);
    } else {
      request.header(
          "Authorization",
          "Basic "
              + Base64.getEncoder()
                  .encodeToString((encode(clientId) + ":" + encode(clientSecret)).getBytes(UTF_8)));
    }
    JsonNode tokens =
        ask(
            request
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form(grant))));
    JWTClaimsSet claims =
        verify(
            tokens.path("id_token").asText(),
            ask(HttpRequest.newBuilder(URI.create(endpoint(provider, "jwks_uri")))),
            derived("nonce", secret));
    // Only the subject is sure to be unique; the name is for whoever reads the audit trail.
    Object name = claims.getClaim("preferred_username");
    return new User(
        (name == null ? "" : name + " ") + "(oidc " + claims.getSubject() + ")", role(claims));
  }

  private JWTClaimsSet verify(String token, JsonNode keys, String nonce) {
    try {
      DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
      processor.setJWSKeySelector(
          new JWSVerificationKeySelector<>(
              ALGORITHMS, new ImmutableJWKSet<>(JWKSet.parse(keys.toString()))));
      processor.setJWTClaimsSetVerifier(
          new DefaultJWTClaimsVerifier<>(
              clientId,
              new JWTClaimsSet.Builder().issuer(issuer).claim("nonce", nonce).build(),
              Set.of("sub", "exp", "iat")) {
            @Override
            protected Date currentTime() {
              return Date.from(clock.instant());
            }
          });
      JWTClaimsSet claims = processor.process(token, null);
      if (claims.getClaim("azp") != null && !clientId.equals(claims.getClaim("azp"))) {
        throw new BadJOSEException("issued to another client");
      }
      return claims;
    } catch (ParseException | BadJOSEException | JOSEException e) {
      throw new HttpError(
          401,
          "the provider's ID token is not valid: check its signature, issuer, audience and clock");
    }
  }

  /** The highest that the claim names. A name with dots may be a path, as in Keycloak's tokens. */
  private Role role(JWTClaimsSet claims) {
    Object value = claims.getClaim(roleClaim);
    if (value == null) {
      value = claims.getClaims();
      for (String step : roleClaim.split("\\.", -1)) {
        value = value instanceof Map<?, ?> map ? map.get(step) : null;
      }
    }
    Stream<?> words = value instanceof List<?> list ? list.stream() : Stream.ofNullable(value);
    return words
        .flatMap(word -> Words.parse(Role.class, String.valueOf(word)).stream())
        .max(Comparator.naturalOrder())
        .orElseThrow(
            () ->
                new HttpError(
                    403,
                    "your account has no role here: its claim '"
                        + roleClaim
                        + "' must hold viewer, reviewer or engineer"));
  }

  private JsonNode discover() {
    JsonNode provider =
        ask(
            HttpRequest.newBuilder(
                URI.create(issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration")));
    if (!provider.path("issuer").asText().equals(issuer)) {
      throw new HttpError(502, "the provider's own issuer is not exactly oidc.issuer");
    }
    return provider;
  }

  private static String endpoint(JsonNode provider, String name) {
    String url = provider.path(name).asText();
    if (!isSafe(url)) {
      throw new HttpError(502, "the provider names no https " + name);
    }
    return url;
  }

  private static boolean isSafe(String url) {
    return url.matches(
        "(https://[^/\\s]+|http://(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?)([/?]\\S*)?");
  }

  private JsonNode ask(HttpRequest.Builder request) {
    CompletableFuture<HttpResponse<byte[]>> asked =
        http.sendAsync(
            request.header("Accept", "application/json").timeout(TIMEOUT).build(),
            HttpResponse.BodyHandlers.ofByteArray());
    try {
      // The request's own timeout ends with the headers.
      HttpResponse<byte[]> response = asked.get(2 * TIMEOUT.toSeconds(), TimeUnit.SECONDS);
      return Optional.of(response.body())
          .filter(body -> response.statusCode() == 200 && body.length <= MAX_BYTES)
          .flatMap(Json::object)
          .orElseThrow(
              () ->
                  new HttpError(
                      502,
                      "the provider answered with status "
                          + response.statusCode()
                          + " and nothing usable"));
    } catch (ExecutionException | TimeoutException e) {
      asked.cancel(true);
      throw new HttpError(502, "the provider cannot be reached");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new HttpError(503, "the gateway is stopping");
    }
  }

  private static String derived(String purpose, String secret) {
    return Secrets.digest(purpose + ":" + secret);
  }

  private static String form(Map<String, String> fields) {
    return fields.entrySet().stream()
        .map(field -> field.getKey() + "=" + encode(field.getValue()))
        .sorted()
        .collect(Collectors.joining("&"));
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }
}
