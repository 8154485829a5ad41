package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.cli.Cli;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tokens, the allow-list, and settings that are too open. Nothing here listens beyond loopback. */
class AccessTest extends GatewayTestBase {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      bind=0.0.0.0                             | HTTP needs authentication
      bind=0.0.0.0 fhir.token=t                | MLLP needs mllp.allow
      bind=0.0.0.0 mllp.allow=any              | HTTP needs authentication
      mllp.tls=on                              | needs tls.keystore
      http.tls=mutual tls.keystore=pom.xml     | needs tls.trust
      tls.keystore=pom.xml tls.password=s3cret | expected a PKCS #12 file
      mllp.allow=10.0.0.0/33                   | expected addresses
      mllp.allow=10.0.0.256                    | expected addresses
      fhir.token=file:absent                   | no such file
      """)
  void settingsThatAreOpenOrWrongAreRefused(String settings, String error) {
    Cli check = check(settings);

    assertThat(check.exit()).isEqualTo(1);
    assertThat(check.err()).contains(error).doesNotContain("s3cret");
  }

  @Test
  void tokenAndAnAllowListAreEnoughBeyondLoopback() {
    assertThat(check("bind=0.0.0.0 fhir.token=t mllp.allow=10.1.2.0/24,fd00::/8").exit()).isZero();
  }

  @Test
  void onlyListedSendersAreServed() throws Exception {
    String alarm = BED.alarm(Hl7.VT, "A", "start", 0);
    start("mllp.allow=192.0.2.0/24, 127.0.0.2");
    assertThatThrownBy(() -> monitor.send(alarm)).isInstanceOf(IOException.class);

    start("mllp.allow=192.0.2.0/24, 127.0.0.0/31");
    assertThat(monitor.send(alarm)).contains("MSA|CA");
  }

  @Test
  void eachEndpointTakesOnlyItsOwnToken() throws Exception {
    start("fhir.token=f-token", "wctp.token=w:token");
    String basic = "Basic " + Base64.getEncoder().encodeToString("any:w:token".getBytes(UTF_8));

    assertThat(
            List.of(
                status("/fhir/metadata", "Authorization", "Bearer f-token"),
                status("/wctp", "Authorization", basic),
                status("/health/ready", "Accept", "*/*")))
        .containsOnly(200);
    assertThat(
            List.of(
                status("/fhir/metadata", "Accept", "*/*"),
                status("/fhir/metadata", "Authorization", basic),
                status("//x/../%66hir/metadata", "Accept", "*/*"),
                status("/wctp", "Authorization", "Bearer f-token"),
                status("/wctp", "Authorization", "Basic !")))
        .containsOnly(401);
  }

  @Test
  void webPageCannotPostToAnOpenEndpoint() throws Exception {
    start();

    assertThat(status("/fhir/metadata", "Origin", "http://example.invalid")).isEqualTo(401);
  }

  private int status(String path, String header, String value) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(gateway.url(path)).header(header, value).build(),
            HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }

  private static Cli check(String settings) {
    return Cli.run(
        Stream.concat(
                Stream.of("check"),
                Stream.of(settings.split(" ", -1)).map(setting -> "--set=" + setting))
            .toArray());
  }
}
