package org.alarmgate.fhir.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.alarmgate.fhir.Resources.P123;
import static org.alarmgate.fhir.Resources.alert;
import static org.alarmgate.fhir.Resources.bundle;
import static org.alarmgate.fhir.Resources.leadTwo;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.fhir.Resources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FhirApiTest {
  private static final String JSON = "application/fhir+json";

  private final FhirApi api =
      new FhirApi(new FhirReader(ZoneOffset.UTC), Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));
  private final List<Item> stored = new ArrayList<>();
  private final List<Fault> kept = new ArrayList<>();

  private FhirApi.Reply send(String method, String path, String contentType, String body) {
    return api.handle(
            new FhirApi.Request(method, path, "", contentType, "", Resources.bytes(body)),
            decoded -> {
              stored.addAll(decoded.items());
              decoded.fault().ifPresent(kept::add);
              return CompletableFuture.completedFuture(Optional.empty());
            })
        .join();
  }

  private static JsonNode json(FhirApi.Reply reply) throws IOException {
    return new ObjectMapper().readTree(reply.body());
  }

  @ParameterizedTest
  @CsvSource({
    "GET,    /Observation/1,   application/fhir+json, none,   405",
    "DELETE, /Observation/1,   application/fhir+json, none,   405",
    "POST,   /metadata,        application/fhir+json, wave,   405",
    "GET,    /nothing,         application/fhir+json, none,   404",
    "POST,   /Nothing,         application/fhir+json, wave,   404",
    "POST,   /DeviceAlert/$validate, application/fhir+json, alarm, 404",
    "POST,   /Device,          application/fhir+json, wave,   400",
    "PUT,    /Observation,     application/fhir+json, wave,   400",
    "PUT,    /Observation/a_b, application/fhir+json, wave,   400",
    "POST,   /Observation,     application/fhir+json, broken, 400",
    "POST,   /DeviceAlert,     application/fhir+json, none,   400",
    "POST,   '',               application/fhir+json, words,  400",
    "POST,   '',               text/plain,            words,  415"
  })
  void anErrorIsAnOperationOutcomeAndStoresNothing(
      String method, String path, String contentType, String body, int status) throws IOException {
    Map<String, String> bodies =
        Map.of(
            "none", "",
            "wave", leadTwo("1 2"),
            "broken", leadTwo("1 SECRET"),
            "alarm", alert("in-progress"),
            "words", "SECRET");
    FhirApi.Reply reply = send(method, path, contentType, bodies.get(body));
    assertThat(reply.status()).isEqualTo(status);
    assertThat(json(reply).at("/issue/0/severity").asText()).isEqualTo("error");
    assertThat(new String(reply.body(), UTF_8)).doesNotContain("SECRET");
    assertThat(stored).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/Observation", "/Nothing", "/a/b/c"})
  void s2AnAlarmAtTheWrongUrlIsStoredWithAWarning(String path) throws IOException {
    FhirApi.Reply reply = send("POST", path, "text/plain", alert("in-progress"));
    assertThat(reply.status()).isEqualTo(201);
    assertThat(json(reply).at("/issue/0/severity").asText()).isEqualTo("warning");
    assertThat(stored).singleElement().isInstanceOf(Item.AlarmReport.class);
  }

  @Test
  void s2AnythingSentAsADeviceAlertIsAnAlarm() {
    assertThat(send("POST", "/DeviceAlert", JSON, "{'stat").status()).isEqualTo(200);
    assertThat(stored).singleElement().isInstanceOf(Item.UnreadableAlarm.class);
    assertThat(kept).hasSize(1);
  }

  @Test
  void s1AnAlarmThatWasNotStoredIsNotAcknowledged() throws IOException {
    FhirApi.Reply reply =
        api.handle(
                new FhirApi.Request(
                    "POST", "", "", JSON, "", Resources.bytes(alert("in-progress"))),
                decoded ->
                    CompletableFuture.completedFuture(
                        Optional.of(Fault.of(Fault.Type.INTERNAL, "the disk is full"))))
            .join();
    assertThat(reply.status()).isEqualTo(503);
    assertThat(reply.headers()).containsKey("Retry-After");
    assertThat(json(reply).at("/issue/0/diagnostics").asText()).isEqualTo("the disk is full");
  }

  @Test
  void aTransactionIsAllOrNothingUnlessItHoldsAnAlarm() throws IOException {
    String good = leadTwo("1 2", P123);
    assertThat(send("POST", "", JSON, bundle("transaction", good, leadTwo("x"))).status())
        .isEqualTo(400);
    assertThat(stored).isEmpty();
    assertThat(kept).hasSize(1);

    FhirApi.Reply reply =
        send("POST", "/", JSON, bundle("transaction", leadTwo("x"), alert("in-progress")));
    assertThat(reply.status()).isEqualTo(200);
    assertThat(json(reply).findValuesAsText("status"))
        .containsExactly("400 Bad Request", "201 Created");
    assertThat(stored).hasSize(1);
  }

  @Test
  void aBatchAnswersEntryByEntry() throws IOException {
    JsonNode reply = json(send("POST", "", JSON, bundle("batch", leadTwo("1"), leadTwo("x"))));
    assertThat(reply.path("type").asText()).isEqualTo("batch-response");
    assertThat(reply.findValuesAsText("status")).containsExactly("201 Created", "400 Bad Request");
    assertThat(stored).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"'label':'VT'", "'id':'a1'", "'identifier':[{'value':'77'}]"})
  void aPutToTheLocationContinuesTheAlarm(String naming) {
    String location =
        send("POST", "/DeviceAlert", JSON, alert("in-progress", naming)).headers().get("Location");
    String end = naming.startsWith("'id'") ? alert("completed") : alert("completed", naming);
    assertThat(send("PUT", location.substring("/fhir".length()), JSON, end).status())
        .isEqualTo(200);
    assertThat(((Item.AlarmReport) stored.get(1)).alarm().id())
        .isEqualTo(((Item.AlarmReport) stored.get(0)).alarm().id());
  }

  @ParameterizedTest
  @CsvSource({
    "'',           '',                                   '',              json",
    "_format=xml,  application/fhir+json,                '',              xml",
    "'',           'application/fhir+xml, text/json;q=0.9', '',           xml",
    "'',           'text/xml;q=0.5, application/json',   application/xml, json",
    "'',           */*,                                  application/xml, xml"
  })
  void answersInTheFormatAskedFor(String query, String accept, String sent, String format) {
    FhirApi.Reply reply =
        api.handle(
                new FhirApi.Request("GET", "/metadata", query, sent, accept, new byte[0]),
                decoded -> CompletableFuture.completedFuture(Optional.empty()))
            .join();
    assertThat(reply.contentType()).startsWith("application/fhir+" + format);
    assertThat(Resources.read(reply.body()).items())
        .containsExactly(new Item.Unrecognised(FhirReader.NOBODY, "CapabilityStatement"));
  }
}
