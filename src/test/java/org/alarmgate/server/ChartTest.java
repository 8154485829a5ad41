package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.cli.Cli;
import org.alarmgate.testing.FhirProxy;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.JpaServer;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A whole gateway and HAPI's JPA server: what a clinician's searches then find. */
@Slow
class ChartTest extends GatewayTestBase {
  private static final String HOSPITAL = "urn:oid:1.2.3.4";
  private static final String ALARMS =
      "&category=https://alarmgate.org/fhir/CodeSystem/category|alarm";
  private static final AtomicInteger NUMBERS = new AtomicInteger(1000);

  private final String number = "N" + NUMBERS.incrementAndGet();
  private final String mrn = number + "^^^HOSP&1.2.3.4&ISO^MR";
  private JpaServer ehr;
  private FhirProxy proxy;

  @BeforeEach
  void openEhr() throws IOException {
    ehr = JpaServer.get();
    proxy = new FhirProxy(ehr.url);
  }

  @AfterEach
  void closeEhr() {
    if (proxy != null) {
      proxy.close();
    }
  }

  @Test
  void s1_replayedAlarmsAreFoundOnceByPatientAndEncounterAfterAnOutageAndARestart()
      throws Exception {
    List<String> records = List.of("v241l", "a422s", "b832s", "v713l");
    for (String record : records) {
      ehr.encounter("stay-" + record, ehr.patient(record, HOSPITAL, record), "in-progress", record);
    }
    start("ehr.url=" + proxy.url(), "ehr.strip=both", "ehr.identifier-systems=REPLAY=" + HOSPITAL);
    replay(records.subList(0, 2));
    eventually(
        () -> assertThat(ehr.find("Observation?patient=a422s&status=final" + ALARMS)).hasSize(1));

    // The EHR stores each Bundle, and the gateway never hears so.
    proxy.losesAnswer = request -> request.startsWith("POST");
    proxy.requests.clear();
    replay(records.subList(2, 4));
    eventually(
        () ->
            assertThat(proxy.requests)
                .filteredOn(request -> request.startsWith("POST"))
                .hasSizeGreaterThan(1));
    proxy.refusal = request -> 503;
    start();
    proxy.losesAnswer = request -> false;
    proxy.refusal = request -> 0;
    awaitEmptyQueue();

    for (String record : records) {
      for (String search :
          List.of(
              "patient=" + record,
              "patient.identifier=" + HOSPITAL + "|" + record,
              "encounter=stay-" + record)) {
        List<JsonNode> alarms = ehr.find("Observation?" + search + ALARMS);
        assertThat(alarms)
            .as(search)
            .singleElement()
            .satisfies(alarm -> assertThat(alarm.at("/effectivePeriod/end").asText()).isNotEmpty());
        assertThat(ehr.find("DocumentReference?" + search))
            .singleElement()
            .satisfies(
                document ->
                    assertThat(document.at("/content/0/attachment/data").asText())
                        .startsWith("JVBER"));
        assertThat(ehr.find("Observation?" + search))
            .hasSameSizeAs(alarms.get(0).path("derivedFrom"))
            .hasSizeGreaterThan(3);
      }
      assertThat(ehr.read("Patient/" + record + "/$everything?_count=200").findValuesAsText("code"))
          .containsOnlyOnce("alarm");
    }
  }

  @Test
  void twoPatientsWithOneNumberAreNeverConfused() throws Exception {
    String here = ehr.patient(number + "-a", HOSPITAL, number);
    String there = ehr.patient(number + "-b", "urn:oid:1.2.3.5", number);
    start("ehr.url=" + proxy.url());

    send(
        alarm("1", mrn, "", "start"),
        alarm("2", number + "^^^HOSP&1.2.3.5&ISO^MR", "", "start"),
        alarm("3", number + "^^^ELSEWHERE", "", "start"));

    assertThat(bedsOf(here)).containsExactly("1");
    assertThat(bedsOf(there)).containsExactly("2");
    assertThat(unlinked())
        .containsEntry("the identifier's system is unknown; set identifier-systems", 1);
  }

  @Test
  void medicalRecordNumberVisitNumberAndBedAreEachReferredTo() throws Exception {
    String patient = ehr.patient(number, HOSPITAL, number);
    ehr.patient(number + "-account", HOSPITAL, "A" + number);
    ehr.encounter(number + "-other", patient, "in-progress", "V1");
    String visit = ehr.encounter(number + "-visit", patient, "in-progress", "V2");
    String location = ehr.put("Location", number, "'name':'ICU-" + number + "'");
    start("ehr.url=" + proxy.url());

    send(alarm(number, "A" + number + "^^^HOSP&1.2.3.4&ISO^AN~" + mrn, "V2", "start"));

    assertThat(ehr.find("Observation?patient=" + patient + ALARMS))
        .singleElement()
        .satisfies(
            alarm ->
                assertThat(alarm.findValuesAsText("reference")).contains(patient, visit, location));
    assertThat(ehr.find("Provenance?location=" + location)).hasSize(1);
    assertThat(unlinked()).isEmpty();
  }

  @Test
  void siteMayChooseAnotherTypeOfIdentifier() throws Exception {
    String patient = ehr.patient(number, HOSPITAL, "E" + number);
    start("ehr.url=" + proxy.url(), "ehr.identifier-type=PE");

    send(alarm("1", mrn + "~E" + number + "^^^HOSP&1.2.3.4&ISO^PE", "", "start"));

    assertThat(bedsOf(patient)).containsExactly("1");
  }

  @Test
  void alarmIsLinkedWhenItsPatientAndThenItsEncounterAppearEvenAfterARestart() throws Exception {
    start("ehr.url=" + proxy.url());
    send(alarm("1", mrn, "", "start"), alarm("1", mrn, "", "end"));
    assertThat(unlinked()).isEqualTo(Map.of("no Patient matches", 1));
    assertThat(gateway.json("/api/unlinked").toString())
        .contains("\"unit\":\"ICU\",\"cause\":\"no Patient matches\",\"alarms\":1");
    assertThat(gateway.get("/metrics"))
        .containsPattern("alarmgate_unlinked_total.*no Patient matches.* 2");
    start();

    String patient = ehr.patient(number, HOSPITAL, number);
    eventually(() -> assertThat(unlinked()).isEqualTo(Map.of("no Encounter matches", 1)));
    String encounter = ehr.encounter(number, patient, "in-progress", "V1");
    eventually(() -> assertThat(unlinked()).isEmpty());

    assertThat(
            ehr.find(
                "Observation?status=final&patient=" + patient + "&encounter=" + encounter + ALARMS))
        .hasSize(1);
  }

  @Test
  void severalMatchesOrNoRightToSearchLinkNobody() throws Exception {
    String twin = ehr.patient(number + "-a", HOSPITAL, number);
    ehr.patient(number + "-b", HOSPITAL, number);
    String forbidden = ehr.patient(number + "-c", HOSPITAL, number + "C");
    proxy.searchSuffix = "&_count=1";
    proxy.refusal =
        request -> request.startsWith("GET") && request.contains(number + "C") ? 403 : 0;
    start("ehr.url=" + proxy.url());

    send(alarm("1", mrn, "", "start"), alarm("2", mrn.replace(number, number + "C"), "", "start"));

    assertThat(unlinked())
        .isEqualTo(Map.of("several Patients match", 1, "the gateway may not search", 1));
    assertThat(bedsOf(twin)).isEmpty();
    assertThat(bedsOf(forbidden)).isEmpty();
    assertThat(
            ehr.find("Observation?_sort=-_lastUpdated" + ALARMS)
                .get(0)
                .at("/subject/identifier/value")
                .asText())
        .startsWith(number);
  }

  @Test
  void mergedPatientsAreFollowedInTheEhrAndInAdt() throws Exception {
    String survivor = ehr.patient(number + "-new", HOSPITAL, number + "S");
    ehr.put(
        "Patient",
        number + "-old",
        JpaServer.identifier(HOSPITAL, number)
            + ",'active':false,'link':[{'type':'replaced-by','other':{'reference':'"
            + survivor
            + "'}}]");
    start("ehr.url=" + proxy.url());
    String unknownToTheEhr = mrn.replace(number, number + "T");
    monitor.write(
        Wire.framed(
            "MSH|^~\\&|ADT||||20260301080000||ADT^A40|M1|P|2.6\rPID|||"
                + mrn.replace(number, number + "S")
                + "\rMRG|"
                + unknownToTheEhr
                + "\r"));
    assertThat(monitor.read()).contains("|AA|M1");
    start();

    send(alarm("1", mrn, "", "start"), alarm("2", unknownToTheEhr, "", "start"));

    assertThat(bedsOf(survivor)).containsExactlyInAnyOrder("1", "2");
  }

  /**
   * None takes a transaction, an id from a client or a Device, and each loses its first answer to a
   * write.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'code':'create'},{'code':'update'}],'conditionalUpdate':true | final | PUT /fhir/\\w+\\?.*",
        "{'code':'create'},{'code':'update'}],'conditionalCreate':true | final | (POST /fhir/\\w+)?(PUT /fhir/\\w+/\\d+)?",
        "{'code':'create'},{'code':'update'},{'code':'search-type'}] | final | (POST /fhir/\\w+)?(PUT /fhir/\\w+/\\d+)?",
        "{'code':'create'}],'conditionalCreate':true | preliminary | POST /fhir/\\w+"
      })
  void ehrThatTakesLessGetsEachResourceOnce(String allows, String status, String writes)
      throws Exception {
    String patient = ehr.patient(number, HOSPITAL, number);
    proxy.capabilities =
        "{'resourceType':'CapabilityStatement','rest':[{'mode':'server','resource':[{'type':'Patient','interaction':[{'code':'search-type'}]},"
            + Stream.of("Observation", "DocumentReference", "Provenance")
                .map(
                    type ->
                        "{'type':'"
                            + type
                            + "','updateCreate':false,'interaction':["
                            + allows
                            + "}")
                .collect(Collectors.joining(","))
            + "]}]}";
    Set<String> answered = ConcurrentHashMap.newKeySet();
    proxy.losesAnswer =
        request -> !request.startsWith("GET") && answered.add(request.replaceFirst("\\?.*", ""));
    start("ehr.url=" + proxy.url(), "ehr.strip=both");

    send(
        withPatient(BED.waves(-20, 0), "1", mrn, ""),
        alarm("1", mrn, "", "start"),
        alarm("1", mrn, "", "end"));

    List<JsonNode> alarms = ehr.find("Observation?patient=" + patient + ALARMS);
    assertThat(alarms)
        .extracting(
            alarm -> alarm.path("status").asText(),
            alarm -> alarm.path("derivedFrom").size(),
            alarm -> alarm.has("device"))
        .containsExactly(tuple(status, 3, false));
    assertThat(ehr.find("Observation?patient=" + patient)).hasSize(3);
    assertThat(ehr.find("DocumentReference?patient=" + patient)).hasSize(1);
    assertThat(ehr.find("Provenance?target=Observation/" + alarms.get(0).path("id").asText()))
        .hasSize(2);
    assertThat(proxy.requests)
        .filteredOn(request -> !request.startsWith("GET"))
        .allMatch(request -> request.matches(writes) && !request.contains("Device"));
  }

  @Test
  void chosenResourcesWrittenOneByOneAreLinkedLaterWithoutDuplicates() throws Exception {
    start(
        "ehr.url=" + proxy.url(),
        "ehr.strip=pdf",
        "ehr.write=single",
        "ehr.resources=DocumentReference");
    send(alarm("1", mrn, "", "start"));
    assertThat(unlinked()).isEqualTo(Map.of("no Patient matches", 1));

    String patient = ehr.patient(number, HOSPITAL, number);
    eventually(() -> assertThat(ehr.find("DocumentReference?patient=" + patient)).hasSize(1));

    assertThat(ehr.find("DocumentReference?_sort=-_lastUpdated"))
        .filteredOn(document -> document.at("/subject/identifier/value").asText().equals(number))
        .hasSize(1);
    assertThat(ehr.find("Observation?patient=" + patient)).isEmpty();
  }

  @Test
  void checkReportsTheServerAndThePatientAndWritesNothing() throws Exception {
    String patient = ehr.patient(number, HOSPITAL, number);
    Function<String, Cli> check =
        id ->
            Cli.run(
                "check",
                "--set",
                "nurse-call.url=" + nurseCall.url(),
                "--set",
                "ehr.url=" + proxy.url(),
                "--connect",
                "--patient",
                id);

    Cli found = check.apply(mrn);
    Cli absent = check.apply(HOSPITAL + "|nobody");

    assertThat(found.exit()).isZero();
    assertThat(found.out())
        .contains(
            "ok, mllp://",
            "sign-in: none is asked for",
            "HAPI FHIR Server",
            "Observation, DocumentReference, Device, Provenance, in a transaction",
            "patient: " + patient);
    assertThat(absent.exit()).isOne();
    assertThat(absent.out())
        .contains("FAILED, http://", "the patient is not found: no Patient matches");
    assertThat(proxy.requests).allMatch(request -> request.startsWith("GET"));
    assertThat(nurseCall.received()).isEmpty();
  }

  @Test
  void driveReadsBackByPatientAndFailsWhereThatFindsNothing() {
    Cli good = Cli.run("conformance", "drive", "--to", ehr.url, "--timeout", "60s");

    proxy.refusal = request -> request.startsWith("GET /fhir/Observation") ? 400 : 0;
    Cli bad = Cli.run("conformance", "drive", "--to", proxy.url(), "--timeout", "60s");

    assertThat(good.exit()).as(good.out()).isZero();
    assertThat(good.out()).doesNotContain("drive.patient", "drive.chart");
    assertThat(bad.exit()).isOne();
    assertThat(bad.out()).contains("drive.chart: An alarm that was written is not found");
  }

  private void replay(List<String> records) {
    Cli run =
        Cli.run(
            Stream.concat(
                    Stream.of(
                        "replay",
                        "--to=mllp://127.0.0.1:" + gateway.mllpPort,
                        "--speed=max",
                        "--end-after=2",
                        "--authority=REPLAY"),
                    records.stream().map(Shared.data("challenge2015")::resolve))
                .toArray());
    assertThat(run.exit()).as(run.err()).isZero();
  }

  private static String alarm(String bed, String identifiers, String visit, String phase) {
    return withPatient(BED.alarm(Hl7.VT, "A" + bed, phase, 0), bed, identifiers, visit);
  }

  private static String withPatient(String message, String bed, String identifiers, String visit) {
    return message
        .replace("MRN-1^^^TEST^PI", identifiers)
        .replace("ICU^^1\r", "ICU^^" + bed + "|".repeat(16) + visit + "\r");
  }

  /** Returns once the EHR has had them all. */
  private void send(String... messages) throws IOException {
    int paged = nurseCall.received().size();
    for (String message : messages) {
      monitor.write(Wire.framed(message));
      assertThat(monitor.read()).contains("|CA|");
    }
    nurseCall.awaitMessages(
        paged + (int) Stream.of(messages).filter(message -> message.contains("ORU^R40")).count());
    awaitEmptyQueue();
  }

  private void awaitEmptyQueue() {
    eventually(() -> assertThat(destination().path("waiting").asInt()).isZero());
    eventually(() -> assertThat(gateway.json("/api/parked")).isEmpty());
  }

  private JsonNode destination() throws Exception {
    return gateway.json("/api/destinations").findParents("name").stream()
        .filter(each -> each.path("name").asText().equals("ehr"))
        .findFirst()
        .orElseThrow();
  }

  private Map<String, Integer> unlinked() throws Exception {
    return destination().findParents("cause").stream()
        .collect(
            Collectors.toMap(
                each -> each.path("cause").asText(), each -> each.path("alarms").asInt()));
  }

  private List<String> bedsOf(String patient) throws Exception {
    return ehr.find("Observation?patient=" + patient + ALARMS).stream()
        .flatMap(alarm -> alarm.findParents("url").stream())
        .filter(part -> part.path("url").asText().equals("bed"))
        .map(part -> part.path("valueString").asText())
        .toList();
  }
}
