package org.alarmgate.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.zip.GZIPInputStream;

/**
 * HAPI's JPA server with its default settings, referential integrity among them. One for all tests.
 */
public final class JpaServer {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static JpaServer running;

  public final String url;

  private JpaServer(String url) {
    this.url = url;
  }

  public static synchronized JpaServer get() throws IOException {
    String built = System.getenv("ALARMGATE_TEST_FHIR_SERVER");
    Shared.require(
        built != null,
        "needs HAPI's JPA server, as .ci/run builds it, in the folder that ALARMGATE_TEST_FHIR_SERVER names");
    if (running == null) {
      int port = Wire.freePort();
      Process process =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-Xmx1g",
                  "-XX:TieredStopAtLevel=1",
                  "-XX:+UseSerialGC",
                  "-Dlogback.configurationFile=src/test/peers/fhir-server/logback.xml",
                  "-cp",
                  built
                      + File.pathSeparator
                      + Files.readString(Path.of(built, "classpath")).strip(),
                  "FhirServer",
                  Integer.toString(port))
              .redirectErrorStream(true)
              .redirectOutput(Path.of(built, "server.log").toFile())
              .start();
      Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
      JpaServer server = new JpaServer("http://127.0.0.1:" + port + "/fhir");
      await()
          .pollInterval(Duration.ofMillis(500))
          .atMost(Duration.ofMinutes(4))
          .failFast(() -> !process.isAlive())
          .ignoreExceptions()
          .until(() -> server.read("Patient").has("type"));
      // It takes longer to make this the first time than the gateway waits.
      HTTP.sendAsync(
              HttpRequest.newBuilder(URI.create(server.url + "/metadata"))
                  .header("Accept-Encoding", "gzip")
                  .build(),
              HttpResponse.BodyHandlers.discarding())
          .join();
      running = server;
    }
    return running;
  }

  public JsonNode read(String path) throws IOException, InterruptedException {
    return new ObjectMapper()
        .readTree(
            new GZIPInputStream(
                new ByteArrayInputStream(
                    HTTP.send(
                            HttpRequest.newBuilder(URI.create(url + "/" + path.replace("|", "%7C")))
                                .header("Cache-Control", "no-cache")
                                .header("Accept-Encoding", "gzip")
                                .build(),
                            HttpResponse.BodyHandlers.ofByteArray())
                        .body())));
  }

  /** The resources that a search finds. */
  public List<JsonNode> find(String search) throws IOException, InterruptedException {
    JsonNode bundle = read(search + "&_count=200");
    assertThat(bundle.path("type").asText()).as("%s", bundle).isEqualTo("searchset");
    return bundle.findValues("resource");
  }

  /** {@code members} is JSON with single quotes. Gives a reference to the resource. */
  public String put(String type, String id, String members)
      throws IOException, InterruptedException {
    String json = "{'resourceType':'" + type + "','id':'" + id + "'," + members + "}";
    HttpResponse<String> answer =
        HTTP.send(
            HttpRequest.newBuilder(URI.create(url + "/" + type + "/" + id))
                .header("Content-Type", "application/fhir+json")
                .PUT(HttpRequest.BodyPublishers.ofString(json.replace('\'', '"')))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(answer.statusCode()).as(answer.body()).isBetween(200, 201);
    return type + "/" + id;
  }

  public String patient(String id, String system, String number)
      throws IOException, InterruptedException {
    return put("Patient", id, identifier(system, number));
  }

  public String encounter(String id, String patient, String status, String number)
      throws IOException, InterruptedException {
    return put(
        "Encounter",
        id,
        identifier("urn:oid:1.2.3.99", number)
            + ",'status':'"
            + status
            + "','class':{'code':'IMP'},'subject':{'reference':'"
            + patient
            + "'}");
  }

  public static String identifier(String system, String number) {
    return "'identifier':[{'system':'" + system + "','value':'" + number + "'}]";
  }
}
