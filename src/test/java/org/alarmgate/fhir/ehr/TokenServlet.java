package org.alarmgate.fhir.ehr;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.Signature;
import java.time.Clock;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * SMART's discovery and token endpoints for one client. It verifies assertions with the JDK alone,
 * so that the library which signs them is not its own judge.
 */
@SuppressWarnings("serial") // Never serialised.
final class TokenServlet extends HttpServlet {
  static final int LIFE_SECONDS = 300;

  private final PublicKey key;
  private final Clock clock;
  private final Set<String> usedIds = ConcurrentHashMap.newKeySet();
  final Map<String, Instant> expiries = new ConcurrentHashMap<>();
  final List<String> scopes = new CopyOnWriteArrayList<>();
  final AtomicInteger discoveries = new AtomicInteger();

  TokenServlet(PublicKey key, Clock clock) {
    this.key = key;
    this.clock = clock;
  }

  boolean accepts(String authorization) {
    return clock.instant().isBefore(expiries.getOrDefault(authorization, Instant.MIN));
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    discoveries.incrementAndGet();
    URI url = URI.create(request.getRequestURL().toString()).resolve("/token");
    response.getWriter().print("{\"token_endpoint\":\"" + url + "\"}");
  }

  @Override
  protected void doPost(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (!isValid(request)) {
      response.setStatus(400);
      response
          .getWriter()
          .printf(
              "{\"error\":\"invalid_client\",\"error_description\":\"%s\"}",
              request.getParameter("client_assertion"));
      return;
    }
    if (request.getParameter("scope").contains("unregistered")) {
      response.setStatus(400);
      response.getWriter().print("{\"error\":\"invalid_scope\"}");
      return;
    }
    String token = "secret-" + UUID.randomUUID();
    expiries.put("Bearer " + token, clock.instant().plusSeconds(LIFE_SECONDS));
    scopes.add(request.getParameter("scope"));
    response.getWriter().printf("{\"access_token\":\"%s\",\"expires_in\":%s}", token, LIFE_SECONDS);
  }

  private boolean isValid(HttpServletRequest request) throws IOException {
    String[] jwt = request.getParameter("client_assertion").split("\\.", -1);
    JsonNode header = new ObjectMapper().readTree(Base64.getUrlDecoder().decode(jwt[0]));
    JsonNode claims = new ObjectMapper().readTree(Base64.getUrlDecoder().decode(jwt[1]));
    boolean rsa = key.getAlgorithm().equals("RSA");
    long life = claims.path("exp").asLong() - clock.instant().getEpochSecond();
    try {
      Signature signature =
          Signature.getInstance(rsa ? "SHA384withRSA" : "SHA384withECDSAinP1363Format");
      signature.initVerify(key);
      signature.update((jwt[0] + "." + jwt[1]).getBytes(US_ASCII));
      return signature.verify(Base64.getUrlDecoder().decode(jwt[2]))
          && request.getParameter("grant_type").equals("client_credentials")
          && request
              .getParameter("client_assertion_type")
              .equals("urn:ietf:params:oauth:client-assertion-type:jwt-bearer")
          && header.path("alg").asText().equals(rsa ? "RS384" : "ES384")
          && header.path("typ").asText().equals("JWT")
          && header.path("kid").asText().equals(HapiEhr.KEY_ID)
          && claims.path("iss").asText().equals(HapiEhr.CLIENT_ID)
          && claims.path("sub").asText().equals(HapiEhr.CLIENT_ID)
          && claims.path("aud").asText().contentEquals(request.getRequestURL())
          // A default Keycloak refuses an assertion that lives this long without it.
          && claims.path("iat").asLong() == clock.instant().getEpochSecond()
          && life > 0
          && life <= 300
          && usedIds.add(claims.required("jti").asText());
    } catch (GeneralSecurityException e) {
      return false;
    }
  }
}
