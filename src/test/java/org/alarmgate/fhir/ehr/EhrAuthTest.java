package org.alarmgate.fhir.ehr;

import static org.alarmgate.fhir.ehr.HapiEhr.CLIENT_ID;
import static org.alarmgate.fhir.ehr.HapiEhr.KEY_ID;
import static org.alarmgate.fhir.ehr.HapiEhr.pem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import ca.uhn.fhir.rest.server.exceptions.InternalErrorException;
import ca.uhn.fhir.rest.server.exceptions.UnclassifiedServerFailureException;
import ca.uhn.fhir.rest.server.exceptions.UnprocessableEntityException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.fhir.Outcomes;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The client against a server built on HAPI FHIR. */
class EhrAuthTest {
  private static final KeyPair RSA = HapiEhr.keys("RSA", 2048);
  private static final KeyPair EC = HapiEhr.keys("EC", 384);
  private static final ECKey EC_JWK =
      new ECKey.Builder(Curve.P_384, (ECPublicKey) EC.getPublic())
          .privateKey(EC.getPrivate())
          .keyID(KEY_ID)
          .build();
  private static final RSAKey RSA_JWK =
      new RSAKey.Builder((RSAPublicKey) RSA.getPublic())
          .privateKey(RSA.getPrivate())
          .keyID("other")
          .build();
  private static final byte[] BUNDLE =
      new BundleWriter().write(Outcomes.started(), Outcomes.strip());
  private static final String SCOPE = "system/Observation.cu system/Device.cu";

  @TempDir private Path folder;
  private volatile Instant now = Instant.parse("2026-03-01T08:00:00Z");
  private final Clock clock = ((InstantSource) () -> now).withZone(ZoneOffset.UTC);
  private HapiEhr ehr;

  @AfterEach
  void stop() throws Exception {
    if (ehr != null) {
      ehr.stop();
    }
  }

  private static String pkcs8(KeyPair keys) {
    return pem("PRIVATE KEY", keys.getPrivate().getEncoded());
  }

  private EhrAuth smart(String key, String keyId, Optional<URI> tokenUrl) throws IOException {
    Path file = Files.writeString(folder.resolve("ehr.key"), key);
    return EhrAuth.smart(CLIENT_ID, file, keyId, List.of(SCOPE), tokenUrl, clock);
  }

  private EhrClient client(EhrAuth auth) {
    return new EhrClient(
        ehr.base(),
        Duration.ofMinutes(1),
        auth,
        EhrOptions.AS_GIVEN,
        clock,
        HttpClient.newBuilder());
  }

  private EhrClient smartClient() throws Exception {
    ehr = new HapiEhr(EC.getPublic(), clock);
    return client(smart(pkcs8(EC), KEY_ID, Optional.empty()));
  }

  private static DeliveryException failureOf(EhrClient client) {
    DeliveryException failure = (DeliveryException) catchThrowable(() -> client.post(BUNDLE));
    assertThat(failure).hasNoCause();
    assertThat(failure.getMessage() + failure.answer()).doesNotContain("secret-", "eyJ");
    return failure;
  }

  @ParameterizedTest
  @ValueSource(strings = {"RSA PKCS8", "RSA PKCS1", "RSA JWK", "EC PKCS8", "EC SEC1", "EC JWKS"})
  void everyFormOfKeyBuysAToken(String form) throws Exception {
    ehr = new HapiEhr((form.startsWith("RSA") ? RSA : EC).getPublic(), clock);
    byte[] rsa = RSA.getPrivate().getEncoded();
    String scalar = HexFormat.of().formatHex(EC_JWK.getD().decode());
    String key =
        switch (form) {
          case "RSA PKCS8" -> "\uFEFF" + pkcs8(RSA);
          case "RSA PKCS1" -> pem("RSA PRIVATE KEY", Arrays.copyOfRange(rsa, 26, rsa.length));
          case "RSA JWK" -> RSA_JWK.toJSONString();
          case "EC PKCS8" -> pkcs8(EC);
          case "EC SEC1" ->
              pem("EC PARAMETERS", HexFormat.of().parseHex("06052b81040022"))
                  + pem(
                      "EC PRIVATE KEY",
                      HexFormat.of().parseHex("303e0201010430" + scalar + "a00706052b81040022"));
          default -> new JWKSet(List.of(RSA_JWK, EC_JWK)).toString(false);
        };
    client(smart(key, KEY_ID, Optional.empty())).post(BUNDLE);
    assertThat(ehr.bundles()).hasSize(1);
    assertThat(ehr.tokens.scopes).containsExactly(SCOPE);
  }

  static Stream<String> badKeys() {
    return Stream.of(
        "",
        "{\"kty\":\"RSA\",\"d\":\"SECRET",
        "{\"kty\":\"oct\",\"k\":\"SECRET\"}",
        pem("PUBLIC KEY", RSA.getPublic().getEncoded()),
        pem("PRIVATE KEY", new byte[40]),
        pem("ENCRYPTED PRIVATE KEY", new byte[40]),
        pem("EC PRIVATE KEY", new byte[40]),
        pkcs8(HapiEhr.keys("RSA", 1024)),
        pkcs8(HapiEhr.keys("EC", 256)),
        RSA_JWK.toPublicJWK().toJSONString());
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("badKeys")
  void aBadKeyIsRefusedAtOnceByItsFileName(String key) {
    assertThatThrownBy(() -> smart(key, KEY_ID, Optional.empty()))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(folder.resolve("ehr.key") + ": ")
        .hasMessageNotContaining("SECRET")
        .hasNoCause();
  }

  @Test
  void aGivenTokenUrlNeedsNoDiscoveryAndAJwkNoKeyId() throws Exception {
    ehr = new HapiEhr(EC.getPublic(), clock);
    client(smart(EC_JWK.toJSONString(), "", Optional.of(ehr.base().resolve("/token"))))
        .post(BUNDLE);
    assertThat(ehr.bundles()).hasSize(1);
    assertThat(ehr.tokens.discoveries).hasValue(0);
    assertThatThrownBy(() -> smart(pkcs8(EC), "", Optional.empty())).hasMessageContaining("key id");
  }

  @Test
  void aTokenIsReusedAndRenewedBeforeItExpires() throws Exception {
    EhrClient client = smartClient();
    client.post(BUNDLE);
    now = now.plusSeconds(200);
    client.post(BUNDLE);
    assertThat(ehr.tokens.scopes).hasSize(1);
    now = now.plusSeconds(50);
    client.post(BUNDLE);
    assertThat(ehr.tokens.scopes).hasSize(2);
    assertThat(ehr.authorizations).hasSize(3);
    assertThat(ehr.tokens.discoveries).hasValue(1);
  }

  @Test
  void aRevokedTokenIsRenewedOnce() throws Exception {
    EhrClient client = smartClient();
    client.post(BUNDLE);
    ehr.tokens.expiries.clear();
    client.post(BUNDLE);
    assertThat(ehr.bundles()).hasSize(2);

    ehr.admits = header -> false;
    assertThat(failureOf(client).failure()).isEqualTo(Failure.UNREACHABLE);
    assertThat(ehr.tokens.scopes).hasSize(3);
  }

  @Test
  void aKeyThatTheServerDoesNotKnowBlamesNoBundle() throws Exception {
    ehr = new HapiEhr(HapiEhr.keys("EC", 384).getPublic(), clock);
    DeliveryException failure = failureOf(client(smart(pkcs8(EC), KEY_ID, Optional.empty())));
    assertThat(failure.failure()).isEqualTo(Failure.UNREACHABLE);
    assertThat(failure).hasMessageEndingWith("answered HTTP 400 (invalid_client)");
    assertThat(ehr.authorizations).isEmpty();
  }

  @Test
  void basicAndBearerAreSentAndNotRepeated() throws Exception {
    ehr = new HapiEhr(EC.getPublic(), clock);
    // The example of RFC 7617 section 2.1.
    ehr.admits = Set.of("Basic dGVzdDoxMjPCow==", "Bearer abc")::contains;
    client(EhrAuth.basic("test", "123£")).post(BUNDLE);
    client(EhrAuth.bearer("abc\n")).post(BUNDLE);
    assertThat(failureOf(client(EhrAuth.bearer("secret-1"))).failure())
        .isEqualTo(Failure.UNREACHABLE);
    assertThat(ehr.authorizations).hasSize(3);
    assertThatThrownBy(() -> EhrAuth.bearer("secret-1\r\nHost: x"))
        .isInstanceOf(BadInputException.class)
        .hasMessageNotContaining("secret-");
  }

  @Test
  void hapisErrorsAreToldApart() throws Exception {
    EhrClient client = smartClient();
    ehr.failOnce(
        new UnclassifiedServerFailureException(429, "busy").addResponseHeader("Retry-After", "9"));
    ehr.failOnce(new InternalErrorException("oops"));
    ehr.failOnce(new UnprocessableEntityException("Patient P123 is unknown"));
    assertThat(failureOf(client).retryAfter()).hasSeconds(9);
    assertThat(failureOf(client).failure()).isEqualTo(Failure.REJECTED_TEMPORARILY);
    DeliveryException refusal = failureOf(client);
    assertThat(refusal.failure()).isEqualTo(Failure.REJECTED_PERMANENTLY);
    assertThat(refusal).hasMessageNotContaining("P123");
    OperationOutcome outcome =
        HapiEhr.CONTEXT.newJsonParser().parseResource(OperationOutcome.class, refusal.answer());
    assertThat(outcome.getIssueFirstRep().getDiagnostics()).isEqualTo("Patient P123 is unknown");
  }

  @Test
  void narrowerScopeIsAskedForWhenTheFirstIsRefused() throws Exception {
    ehr = new HapiEhr(EC.getPublic(), clock);
    Path file = Files.writeString(folder.resolve("ehr.key"), pkcs8(EC));

    client(
            EhrAuth.smart(
                CLIENT_ID, file, KEY_ID, List.of("unregistered", SCOPE), Optional.empty(), clock))
        .post(BUNDLE);

    assertThat(ehr.tokens.scopes).containsExactly(SCOPE);
    assertThat(ehr.bundles()).hasSize(1);
  }
}
