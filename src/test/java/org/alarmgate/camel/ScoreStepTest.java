package org.alarmgate.camel;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.parser.IParser;
import ca.uhn.fhir.parser.StrictErrorHandler;
import java.io.ByteArrayInputStream;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;
import org.alarmgate.testing.Hl7;
import org.apache.camel.Message;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScoreStepTest extends StepsTestBase {
  private void start() throws Exception {
    start(routes -> routes.from("direct:in").to("alarmgate:score"));
  }

  @Test
  void signalPassesUnchangedAndAnAlarmComesOutAnnotatedWithHeaders() throws Exception {
    start();
    String waves = BED.waves(-20, 0);
    String alarm = BED.alarm(Hl7.VT, "A", "start", 0);

    Message signal = send(waves);
    Message scored = send(alarm);

    assertThat(signal.getBody()).isSameAs(waves);
    assertThat(signal.getHeaders()).isEmpty();
    assertThat(((String) scored.getBody()).lines())
        .containsAll(alarm.lines().toList())
        .anyMatch(line -> line.startsWith("NTE|1||Likely false"));
    assertThat(scored.getHeaders())
        .containsEntry(AlarmgateHeaders.VERDICT, "likely-false")
        .containsEntry(AlarmgateHeaders.TEXT, "Alarm text")
        .containsEntry(AlarmgateHeaders.PATIENT, "MRN-1")
        .containsEntry(AlarmgateHeaders.PATIENT_AUTHORITY, "TEST")
        .containsEntry(AlarmgateHeaders.HOLD_MS, 0L)
        .containsEntry(AlarmgateHeaders.REASON, Hl7.value((String) scored.getBody(), "ALG_REASON"));
  }

  @Test
  void onlyAlarmsHaveAVerdictEvenIfTheMessageCameWithOne() throws Exception {
    start();

    assertThat(
            List.of(
                BED.waves(0, 1),
                BED.alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", 0),
                BED.header("ADT^A01", 0),
                "no HL7",
                42))
        .allSatisfy(
            body -> {
              Message out =
                  template
                      .request(
                          "direct:in",
                          exchange -> {
                            exchange.getIn().setBody(body);
                            exchange.getIn().setHeader(AlarmgateHeaders.VERDICT, "likely-false");
                          })
                      .getMessage();
              assertThat(out.getBody()).isSameAs(body);
              assertThat(out.getHeaders()).isEmpty();
            });
    assertThat(send(null).getHeaders()).isEmpty();
  }

  @Test
  void bytesAndStreamsComeBackAsBytesInTheirOwnEncoding() throws Exception {
    start();
    String alarm =
        BED.alarm(Hl7.VT, "A", "start", 0)
            .replace("|AL|NE", "|AL|NE||8859/1")
            .replace("Alarm text", "Kammertachykardie ü");

    assertThat(new String((byte[]) send(alarm.getBytes(ISO_8859_1)).getBody(), ISO_8859_1))
        .contains("ü", "ALG_VERDICT");
    assertThat(
            new String(
                (byte[]) send(new ByteArrayInputStream(alarm.getBytes(ISO_8859_1))).getBody(),
                ISO_8859_1))
        .contains("ü", "ALG_VERDICT");
    assertThat(send(new ByteArrayInputStream(Hl7.bytes(BED.waves(0, 1)))).getBody(String.class))
        .startsWith("MSH");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ü", "室速"})
  void textKeepsEveryLetterWhateverMsh18Says(String text) throws Exception {
    start();

    Message out =
        send(
            BED.alarm(Hl7.VT, "A", "start", 0)
                .replace("|AL|NE", "|AL|NE||8859/1")
                .replace("Alarm text", text));

    assertThat((String) out.getBody()).contains("|" + text + "|", "ALG_VERDICT");
  }

  @Test
  void s2_alarmGoesOnUnscoredWhenTheModelFails() throws Exception {
    ComponentInternals.replace(
        context,
        Clock.systemUTC(),
        real ->
            new Scorer() {
              @Override
              public String model() {
                return real.model();
              }

              @Override
              public Assessment assess(Kind kind, Evidence evidence) {
                throw new IllegalStateException("planted");
              }
            });
    start();

    assertThat(sendFalseAlarm(BED).getHeaders())
        .containsEntry(AlarmgateHeaders.VERDICT, "unscored")
        .containsEntry(AlarmgateHeaders.REASON, "the model failed");
  }

  @Test
  void s2_alarmGoesOnUnscoredWhenTheComponentCannotOpen() throws Exception {
    component.setModel(folder.resolve("absent").toString());
    start(
        routes ->
            routes
                .from("direct:in")
                .to("alarmgate:score?lazyStartProducer=true")
                .to("alarmgate:hold"));
    String alarm = BED.alarm(Hl7.VT, "A", "start", 0);

    assertThat(send(BED.waves(0, 1)).getHeaders()).isEmpty();
    assertThat(send(alarm))
        .returns(alarm, Message::getBody)
        .returns("unscored", out -> out.getHeader(AlarmgateHeaders.VERDICT));
  }

  @Test
  void s2_unreadableAlarmGoesOnAsItCame() throws Exception {
    start();
    String broken = "MSH|broken ORU^R40 MDC_EVT_ALARM";

    assertThat(send(broken))
        .returns(broken, Message::getBody)
        .returns("unscored", out -> out.getHeader(AlarmgateHeaders.VERDICT));
  }

  @Test
  void s8_anotherPatientsSignalJudgesNothing() throws Exception {
    start();
    send(BED.waves(-20, 0));

    assertThat(
            send(BED.withPatient("OTHER").alarm(Hl7.VT, "A", "start", 0))
                .getHeader(AlarmgateHeaders.VERDICT))
        .isEqualTo("unscored");
  }

  @Test
  void resendComesOutAsTheFirstDid() throws Exception {
    start();
    send(BED.waves(-20, 0));
    String alarm = BED.alarm(Hl7.VT, "A", "start", 0);

    Message first = send(alarm);

    assertThat(send(alarm))
        .returns(first.getBody(), Message::getBody)
        .returns(first.getHeaders(), Message::getHeaders);
  }

  @Test
  void shadowModeChangesNoByteAndTellsNoVerdict() throws Exception {
    component.setMode("shadow");
    start();
    send(BED.waves(-20, 0));
    String alarm = BED.alarm(Hl7.VT, "A", "start", 0);

    Message out = send(alarm);

    assertThat(out.getBody()).isSameAs(alarm);
    assertThat(out.getHeaders())
        .containsEntry(AlarmgateHeaders.VERDICT, "unscored")
        .containsEntry(AlarmgateHeaders.REASON, "shadow mode");
  }

  @Test
  void s13_withNoHoldStepTheHoldIsOnlyAdvisedAndRecordsGetTheAlarmButPagersDoNot()
      throws Exception {
    delayFor("60s");
    component.setDataDir(folder.resolve("data").toString());
    List<String> recorded = new CopyOnWriteArrayList<>();
    start(
        routes -> {
          routes.from("direct:in").to("alarmgate:score");
          routes.from("direct:own").to("alarmgate:intake");
          routes
              .from("alarmgate:outbox:ehr?role=record")
              .process(exchange -> recorded.add(exchange.getIn().getBody(String.class)));
          routes.from("alarmgate:outbox:pager").process(paged::add);
        });

    Message scored = sendFalseAlarm(BED);
    await().until(() -> !recorded.isEmpty());
    template.requestBody("direct:own", Hl7.bed("2").alarm(Hl7.ASYSTOLE, "B", "start", 0));

    assertThat(scored.getHeader(AlarmgateHeaders.HOLD_MS, Long.class)).isBetween(40_000L, 60_000L);
    assertThat(recorded.get(0)).isEqualTo(scored.getBody()).contains("|forwarded|");
    assertThat(awaitPages(1))
        .extracting(page -> page.getHeader(AlarmgateHeaders.BED))
        .containsExactly("ICU^^2");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void fhirAlarmGainsOneExtensionAndLosesNothing(boolean xml) throws Exception {
    start();
    IParser parser =
        xml ? FhirContext.forR4Cached().newXmlParser() : FhirContext.forR4Cached().newJsonParser();
    parser.setParserErrorHandler(new StrictErrorHandler());
    Bundle bundle = fhirAlarm();

    Message out = send(parser.encodeResourceToString(bundle));

    Bundle annotated = parser.parseResource(Bundle.class, (String) out.getBody());
    Observation alarm = (Observation) annotated.getEntry().get(1).getResource();
    assertThat(
            alarm.getExtension().remove(1).getExtensionByUrl("verdict").getValue().primitiveValue())
        .isEqualTo("unscored");
    assertThat(parser.encodeResourceToString(annotated))
        .isEqualTo(parser.encodeResourceToString(bundle))
        .contains("1.50");
  }

  static Bundle fhirAlarm() {
    Observation alarm =
        new Observation()
            .setStatus(Observation.ObservationStatus.PRELIMINARY)
            .setSubject(new Reference("Patient/p/_history/2"))
            .setEffective(new DateTimeType("2026-03-01T08:00:00Z"));
    alarm.getCode().addCoding().setSystem("urn:iso:std:iso:11073:10101").setCode("199832");
    alarm.addExtension("https://example.org/theirs", new DecimalType("1.50"));
    Bundle bundle = new Bundle().setType(Bundle.BundleType.COLLECTION);
    bundle.addEntry().setResource(new Device().setLotNumber("<&>"));
    bundle.addEntry().setResource(alarm);
    return bundle;
  }
}
