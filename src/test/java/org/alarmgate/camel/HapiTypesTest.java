package org.alarmgate.camel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import ca.uhn.hl7v2.DefaultHapiContext;
import ca.uhn.hl7v2.HL7Exception;
import ca.uhn.hl7v2.model.Message;
import ca.uhn.hl7v2.parser.ParserConfiguration;
import ca.uhn.hl7v2.parser.PipeParser;
import ca.uhn.hl7v2.util.Terser;
import ca.uhn.hl7v2.validation.impl.ValidationContextFactory;
import java.time.Clock;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.OwnAlarms;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.hapi.AlarmgateHapi;
import org.alarmgate.hapi.v26.message.ORU_R40;
import org.alarmgate.hl7.encode.Acks;
import org.alarmgate.hl7.encode.Annotator;
import org.alarmgate.hl7.encode.MotionWriter;
import org.alarmgate.hl7.encode.Pcd04Writer;
import org.alarmgate.hl7.encode.Pcd05Writer;
import org.alarmgate.paging.Page;
import org.alarmgate.paging.PageStatus;
import org.alarmgate.paging.Recipient;
import org.alarmgate.signal.MotionLevels;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.TestAlarms;
import org.apache.camel.TypeConversionException;
import org.apache.camel.TypeConverter;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** HAPI's objects on the way in and out, and its validation of what we build. */
class HapiTypesTest extends StepsTestBase {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void hapiMessageComesBackAsItsOwnClass(boolean typed) throws Exception {
    start(routes -> routes.from("direct:in").to("alarmgate:score"));
    PipeParser parser =
        (typed ? AlarmgateHapi.context() : new DefaultHapiContext()).getPipeParser();
    Message waves = parser.parse(BED.waves(-20, 0));
    Message alarm = parser.parse(BED.alarm(Hl7.VT, "A", "start", 0));

    assertThat(send(waves).getBody()).isSameAs(waves);
    Message out = (Message) send(alarm).getBody();

    assertThat(out).hasSameClassAs(alarm);
    assertThat(Hl7.value(out.encode(), "ALG_VERDICT")).isEqualTo("likely-false");
    assertThat(out.encode().lines()).containsAll(alarm.encode().lines().toList());
  }

  @Test
  void intakeAndFhirTakeHapiObjectsAndTheOutboxesGiveThem() throws Exception {
    component.setDataDir(folder.toString());
    List<Object> got = new CopyOnWriteArrayList<>();
    start(
        routes -> {
          routes.from("direct:in").to("alarmgate:intake").convertBodyTo(Message.class);
          routes.from("direct:fhir").to("alarmgate:fhir").convertBodyTo(OperationOutcome.class);
          routes.from("alarmgate:outbox:pager").convertBodyTo(ORU_R40.class).process(paged::add);
          routes
              .from("alarmgate:outbox:ehr?role=record&format=fhir")
              .process(exchange -> got.add(exchange.getIn().getMandatoryBody(Bundle.class)));
        });
    Message alarm =
        AlarmgateHapi.context()
            .getPipeParser()
            .parse(
                BED.alarm(Hl7.VT, "A", "start", 0)
                    .replace("|AL|NE", "|AL|NE||8859/1")
                    .replace("Alarm text", "Tür"));

    Message ack = (Message) send(alarm).getBody();
    ORU_R40 page = (ORU_R40) awaitPages(1).get(0).getBody();
    OperationOutcome outcome =
        (OperationOutcome) template.requestBody("direct:fhir", ScoreStepTest.fhirAlarm());

    assertThat(new Terser(ack).get("/MSA-1")).isEqualTo("CA");
    assertThat(new Terser(page).get("/.OBSERVATION(0)/OBX-5")).isEqualTo("Tür");
    assertThat(new Terser(page).get("/.OBSERVATION(4)/OBX-3")).isEqualTo("ALG_VERDICT");
    assertThat(
            page.getPATIENT_RESULT()
                .getORDER_OBSERVATION()
                .getOBSERVATION()
                .getNTE()
                .getComment(0)
                .getValue())
        .startsWith("Unscored");
    assertThat(outcome.getIssueFirstRep().getDiagnostics()).contains("alarms 1");
    await().atMost(Duration.ofMinutes(1)).until(() -> got.size() == 2);
    assertThat(got)
        .allMatch(bundle -> ((Bundle) bundle).getType() == Bundle.BundleType.TRANSACTION);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "7", "1^^3", "1^2^3^4^5^^-7.5^^", "1^2~3^4^5^6^7"})
  void samplesAreWrittenAsHapiWritesThem(String samples) throws Exception {
    String text =
        BED.waves(0, 1)
            + "OBX|9|NA|1^A \\T\\ B||"
            + samples
            + "|||a~b\rNTE|1||a\\F\\b\rZXY|1^2&3\r";
    Message message = new DefaultHapiContext().getPipeParser().parse(text);

    assertThat(HapiMessages.encode(message)).isEqualTo(message.encode());
  }

  @Test
  void bodyThatCannotBeConvertedDoesNotSpoilTheNext() throws Exception {
    start(routes -> {});
    TypeConverter converter = context.getTypeConverter();

    assertThatThrownBy(() -> converter.convertTo(ORU_R40.class, Hl7.bytes(BED.waves(0, 1))))
        .isInstanceOf(TypeConversionException.class);

    assertThat(converter.convertTo(ORU_R40.class, Hl7.bytes(BED.alarm(Hl7.VT, "A", "start", 0))))
        .isNotNull();
    assertThat(converter.convertTo(String.class, ScoreStepTest.fhirAlarm()))
        .startsWith("{\"resourceType\":\"Bundle\"");
  }

  static Stream<byte[]> built() throws Exception {
    OffsetDateTime now = Hl7.T0.atOffset(ZoneOffset.UTC);
    byte[] theirs =
        Hl7.bytes(
            BED.limit(Hl7.HEART_RATE, 125, "50-120", "start", "PM", 0).replace("|AL|NE", "|AL|AL"));
    org.alarmgate.hl7.Message parsed = org.alarmgate.hl7.Message.parse(theirs);
    Alarm alarm = ((Item.AlarmReport) TestAlarms.items(new String(theirs, UTF_8)).get(0)).alarm();
    Outcome outcome =
        new Outcome(
            UUID.randomUUID(),
            1,
            alarm,
            now,
            Optional.empty(),
            new Assessment(Verdict.LIKELY_FALSE, OptionalDouble.of(0.01), "a|b^c", "m/1"),
            Action.DELAYED,
            Duration.ofSeconds(1),
            Hl7.T0);
    Acks acks = new Acks(Clock.systemUTC());
    Fault fault = parsed.header().fault(Fault.Type.MISSING, 10, "expected an id");
    Page page =
        new Page(
            "P1",
            outcome.alarmId(),
            1,
            new Recipient("2001", "Nurse"),
            "",
            Priority.HIGH,
            Hl7.T0,
            "",
            PageStatus.ACCEPTED);
    return Stream.of(
        acks.accept(parsed).orElseThrow(),
        acks.refuse(parsed, fault).orElseThrow(),
        acks.refuse(fault),
        acks.accept(),
        Annotator.annotate(
            theirs,
            outcome,
            Lateness.of(Duration.ofMinutes(5), true),
            new Annotator.Extras("note", "bed", "key")),
        Annotator.annotate(Pcd04Writer.write(alarm, "C1", now), outcome, Lateness.NONE),
        Pcd04Writer.write(
            OwnAlarms.fault("F1", "watch/x", Priority.HIGH, "a fault", now), "C2", now),
        Pcd05Writer.write(parsed, alarm, page, true, "C3", now),
        MotionWriter.write(alarm.origin().bed(), Hl7.T0, new MotionLevels(0.1, 0.2, 0.3)));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("built")
  void everyKindOfMessageThatWeBuildPassesHapisValidation(byte[] message) throws Exception {
    String text = new String(message, UTF_8);
    PipeParser strict =
        new DefaultHapiContext(
                new ParserConfiguration(),
                ValidationContextFactory.defaultValidation(),
                AlarmgateHapi.modelClassFactory())
            .getPipeParser();

    assertThat(strict.parse(text).encode().lines()).hasSameSizeAs(text.lines().toList());
    assertThatThrownBy(() -> strict.parse(text.replaceFirst("\\|20\\d{12}", "|noon")))
        .as("validation is on")
        .isInstanceOf(HL7Exception.class);
  }
}
