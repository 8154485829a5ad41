package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLServerSocket;
import org.alarmgate.testing.Certificates;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * One gateway with mutual TLS all round. Its fallback and its EHR have another host's certificate.
 */
class TlsTest {
  private static final List<String> POSTED = new CopyOnWriteArrayList<>();
  private static final List<HttpsServer> WEB = new ArrayList<>();
  private static Certificates certificates;
  private static Receiver nurseCall;
  private static Receiver impostor;
  private static GatewayProcess gateway;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    certificates = new Certificates(folder);
    for (String name : List.of("gateway", "peer", "stranger")) {
      certificates.make(name, "ip:127.0.0.1");
    }
    certificates.make("elsewhere", "dns:elsewhere.invalid");
    nurseCall = receiver("peer");
    impostor = receiver("elsewhere");
    gateway =
        new GatewayProcess(
            folder,
            "mllp.tls=mutual",
            "http.tls=mutual",
            "tls.keystore=" + certificates.keystore("gateway"),
            "tls.password=file:"
                + Files.writeString(folder.resolve("password"), Certificates.PASSWORD + "\r\n"),
            "tls.trust=" + certificates.trust("peer", "elsewhere"),
            "nurse-call.url=mllps://127.0.0.1:" + nurseCall.port(),
            "fallback.url=mllps://127.0.0.1:" + impostor.port(),
            "webhook.url=" + web("peer"),
            "ehr.url=" + web("elsewhere"));
  }

  @AfterAll
  static void stop() throws IOException {
    gateway.close();
    nurseCall.close();
    impostor.close();
    WEB.forEach(server -> server.stop(0));
  }

  @Test
  void alarmGoesThroughToTheHostsThatTheCertificatesNameAndNoOthers() throws Exception {
    try (Wire monitor = monitor("peer")) {
      assertThat(monitor.send(Hl7.bed("1").alarm(Hl7.VT, "A", "start", 0))).contains("MSA|CA");
    }

    assertThat(nurseCall.awaitMessages(1).get(0)).contains("ICU^^1");
    eventually(
        () ->
            assertThat(gateway.log())
                .containsPattern("fallback: no TLS with .*No subject alternative names")
                .contains("WARN ehr: ")
                .doesNotContain(Certificates.PASSWORD));
    eventually(() -> assertThat(POSTED).containsExactly("peer"));
    assertThat(impostor.received()).isEmpty();
    assertThat(get("peer").statusCode()).isEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(strings = {"stranger", ""})
  void peerWithoutATrustedCertificateIsRefused(String name) throws Exception {
    try (Wire monitor = monitor(name)) {
      assertThatThrownBy(() -> monitor.send(Hl7.bed("2").alarm(Hl7.VT, "A", "start", 0)))
          .isInstanceOf(IOException.class);
    }
    assertThatThrownBy(() -> get(name)).isInstanceOf(IOException.class);
  }

  @Test
  void s11_plainTextIsRefusedAndNotLogged() throws Exception {
    try (Wire monitor = new Wire(gateway.mllpPort)) {
      assertThatThrownBy(() -> monitor.send(Hl7.bed("3").alarm(Hl7.VT, "A", "start", 0)))
          .isInstanceOf(IOException.class);
    }
    assertThat(gateway.log()).doesNotContain("MRN", HexFormat.of().formatHex(Hl7.bytes("MRN")));
  }

  private static Wire monitor(String name) throws IOException {
    return new Wire(
        certificates
            .peer(name)
            .getSocketFactory()
            .createSocket(InetAddress.getLoopbackAddress(), gateway.mllpPort));
  }

  private static HttpResponse<String> get(String name) throws Exception {
    return HttpClient.newBuilder()
        .sslContext(certificates.peer(name))
        .build()
        .send(
            HttpRequest.newBuilder(
                    URI.create("https://127.0.0.1:" + gateway.httpPort + "/fhir/metadata"))
                .build(),
            HttpResponse.BodyHandlers.ofString());
  }

  private static Receiver receiver(String name) throws IOException {
    SSLServerSocket socket =
        (SSLServerSocket)
            certificates
                .peer(name)
                .getServerSocketFactory()
                .createServerSocket(0, 50, InetAddress.getLoopbackAddress());
    socket.setNeedClientAuth(true);
    return new Receiver(socket);
  }

  private static String web(String name) throws IOException {
    HttpsServer server =
        HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 50);
    server.setHttpsConfigurator(new HttpsConfigurator(certificates.peer(name)));
    server.createContext(
        "/",
        exchange -> {
          POSTED.add(name);
          exchange.getRequestBody().readAllBytes();
          exchange.sendResponseHeaders(204, -1);
        });
    server.start();
    WEB.add(server);
    return "https://127.0.0.1:" + server.getAddress().getPort();
  }
}
