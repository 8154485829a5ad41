package org.alarmgate.fhir.ehr;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jwt.JWTClaimsSet;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;

/**
 * SMART backend services: a signed assertion buys a short-lived token, which is kept and reused.
 */
final class SmartAuth implements EhrAuth {
  /** SMART allows five minutes; the rest is left for a clock that is ahead of the server's. */
  private static final Duration ASSERTION_LIFE = Duration.ofMinutes(4);

  private static final long USUAL_TOKEN_SECONDS = 300;
  private static final long MAX_TOKEN_SECONDS = 86_400;
  private static final long RENEW_EARLY_SECONDS = 60;

  /** RFC 6749 section 5.2. Anything else that the server says may quote the assertion. */
  private static final Set<String> ERRORS =
      Set.of(
          "invalid_request",
          "invalid_client",
          "invalid_grant",
          "unauthorized_client",
          "unsupported_grant_type",
          "invalid_scope");

  private static final String REFUSED = "invalid_scope";

  private final String clientId;
  private final SigningKey key;
  private final List<String> scopes;
  private final Optional<URI> configuredUrl;
  private final Clock clock;
  private Optional<URI> workingUrl = Optional.empty();
  private Optional<String> header = Optional.empty();
  private Instant renewAt = Instant.MIN;

  SmartAuth(
      String clientId, SigningKey key, List<String> scopes, Optional<URI> tokenUrl, Clock clock) {
    if (clientId.isBlank() || scopes.stream().anyMatch(String::isBlank)) {
      throw new BadInputException("SMART needs a client id and a scope");
    }
    tokenUrl.ifPresent(url -> EhrHttp.requireHttp(url, "the EHR's token URL"));
    this.clientId = clientId;
    this.key = key;
    this.scopes = scopes;
    this.configuredUrl = tokenUrl;
    this.clock = clock;
  }

  @Override
  public synchronized Optional<String> header(EhrHttp ehr) throws DeliveryException {
    if (header.isEmpty() || !clock.instant().isBefore(renewAt)) {
      Optional<URI> known = configuredUrl.or(() -> workingUrl);
      URI url = known.isPresent() ? known.get() : discover(ehr);
      // After a failure it is discovered again, in case it has moved.
      workingUrl = Optional.empty();
      renew(ehr, url, scopes);
      workingUrl = Optional.of(url);
    }
    return header;
  }

  @Override
  public synchronized boolean forget(String rejected) {
    header = header.filter(current -> !current.equals(rejected));
    return true;
  }

  private static URI discover(EhrHttp ehr) throws DeliveryException {
    URI base = ehr.base();
    String path = base.getRawPath().replaceFirst("/$", "") + "/.well-known/smart-configuration";
    JsonNode configuration =
        call(ehr, HttpRequest.newBuilder(base.resolve(path)), "the SMART configuration");
    try {
      URI url = base.resolve(configuration.path("token_endpoint").asText(":"));
      EhrHttp.requireHttp(url, "token_endpoint");
      if (url.getScheme().equalsIgnoreCase("https") || base.getScheme().equalsIgnoreCase("http")) {
        return url;
      }
      throw down("the EHR uses https, and its SMART configuration names a token URL that does not");
    } catch (IllegalArgumentException | BadInputException e) {
      throw down("the EHR's SMART configuration has no usable token_endpoint");
    }
  }

  private void renew(EhrHttp ehr, URI url, List<String> choices) throws DeliveryException {
    try {
      renew(ehr, url, choices.get(0));
    } catch (DeliveryException e) {
      if (choices.size() == 1 || !e.answer().equals(REFUSED)) {
        throw e;
      }
      renew(ehr, url, choices.subList(1, choices.size()));
    }
  }

  private void renew(EhrHttp ehr, URI url, String scope) throws DeliveryException {
    Instant now = clock.instant();
    String form =
        "grant_type=client_credentials&scope="
            + URLEncoder.encode(scope, UTF_8)
            + "&client_assertion_type="
            + URLEncoder.encode("urn:ietf:params:oauth:client-assertion-type:jwt-bearer", UTF_8)
            + "&client_assertion="
            + assertion(url, now);
    JsonNode granted =
        call(
            ehr,
            HttpRequest.newBuilder(url)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form)),
            "the token endpoint");
    header = EhrHttp.bearer(granted.path("access_token").asText(""));
    if (header.isEmpty()) {
      throw down("the token endpoint gave no usable access_token");
    }
    long seconds =
        Math.max(
            0, Math.min(granted.path("expires_in").asLong(USUAL_TOKEN_SECONDS), MAX_TOKEN_SECONDS));
    renewAt = now.plusSeconds(seconds - Math.min(RENEW_EARLY_SECONDS, seconds / 2));
  }

  private String assertion(URI url, Instant now) throws DeliveryException {
    try {
      return key.signed(
          new JWTClaimsSet.Builder()
              .issuer(clientId)
              .subject(clientId)
              .audience(url.toString())
              .issueTime(Date.from(now))
              .expirationTime(Date.from(now.plus(ASSERTION_LIFE)))
              .jwtID(UUID.randomUUID().toString())
              .build());
    } catch (JOSEException e) {
      throw down("the key could not sign the request for a token");
    }
  }

  /** Whatever goes wrong here, no Bundle is to blame. */
  private static JsonNode call(EhrHttp ehr, HttpRequest.Builder request, String what)
      throws DeliveryException {
    EhrHttp.Answer answer;
    try {
      answer =
          ehr.send(
              request.header("Accept", "application/json").build(), what, EhrHttp.MAX_BODY_BYTES);
    } catch (DeliveryException e) {
      throw down(String.valueOf(e.getMessage()));
    }
    JsonNode body = answer.json();
    if (answer.status() != 200) {
      String error = body.path("error").asText();
      throw new DeliveryException(
          Failure.UNREACHABLE,
          answer.summary() + (ERRORS.contains(error) ? " (" + error + ")" : ""),
          answer.retryAfter(),
          error.equals(REFUSED) ? REFUSED : "");
    }
    return body;
  }

  private static DeliveryException down(String message) {
    return new DeliveryException(Failure.UNREACHABLE, message);
  }
}
