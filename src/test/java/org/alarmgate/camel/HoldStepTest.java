package org.alarmgate.camel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;
import static org.awaitility.Awaitility.await;

import ca.uhn.hl7v2.DefaultHapiContext;
import ca.uhn.hl7v2.HapiContext;
import ca.uhn.hl7v2.util.idgenerator.InMemoryIDGenerator;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.fhir.Canonical;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;
import org.apache.camel.Message;
import org.apache.camel.component.hl7.HL7;
import org.apache.camel.component.hl7.HL7DataFormat;
import org.apache.camel.component.hl7.HL7MLLPNettyDecoderFactory;
import org.apache.camel.component.hl7.HL7MLLPNettyEncoderFactory;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.StringType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HoldStepTest extends StepsTestBase {
  @Test
  void s4_heldAlarmLeavesAtItsLimitWithItsFinalAnnotation() throws Exception {
    startWithHold("3s");

    Message scored = sendFalseAlarm(BED);
    String page = awaitPages(1).get(0).getBody(String.class);

    assertThat(scored.getHeader(AlarmgateHeaders.HOLD_MS, Long.class)).isPositive();
    assertThat(Hl7.value(page, "ALG_ACTION")).isEqualTo("delayed");
    assertThat(Long.parseLong(Hl7.value(page, "ALG_HELD_MS"))).isGreaterThanOrEqualTo(3000);
    assertThat(page)
        .containsOnlyOnce("ALG_VERDICT")
        .containsOnlyOnce("NTE|")
        .doesNotContain("ALG_HOLD_KEY");
  }

  @Test
  void s5_s6_alarmThatEndsInItsHoldStopsThereAndAnAsystoleIsNeverHeld() throws Exception {
    startWithHold("60s");
    sendFalseAlarm(BED);
    send(BED.waves(0, 2));
    send(BED.alarm(Hl7.VT, "A", "end", 2));
    await().until(() -> context.getInflightRepository().size() == 0);

    Hl7 other = Hl7.bed("2");
    send(other.waves(-20, 0));
    send(other.alarm(Hl7.ASYSTOLE, "B", "start", 0));

    assertThat(awaitPages(1))
        .extracting(page -> page.getHeader(AlarmgateHeaders.KIND))
        .containsExactly("asystole");
  }

  @Test
  void s6_s7_endWithNoSignalBehindItPagesAfterItsStart() throws Exception {
    startWithHold("60s");
    sendFalseAlarm(BED);

    send(BED.alarm(Hl7.VT, "A", "end", 5));

    assertThat(awaitPages(2))
        .extracting(page -> page.getHeader(AlarmgateHeaders.PHASE))
        .containsExactly("start", "end");
  }

  @Test
  void s7_messagesLeaveInOrderThoughTheyComeToTheStepOutOfOrder() throws Exception {
    start(
        routes -> {
          routes.from("direct:in").to("alarmgate:score");
          routes.from("direct:page").to("alarmgate:hold").process(paged::add);
        });
    // Loads all that the step needs, so that its wait for an earlier message is not used up by
    // that.
    template.send(
        "direct:page", send(Hl7.bed("2").alarm(Hl7.VT, "B", "start", 0)).getExchange().copy());
    paged.clear();
    List<Message> scored =
        Stream.of("start", "escalate", "end")
            .map(phase -> send(BED.alarm(Hl7.VT, "A", phase, 0)))
            .toList();

    for (int i = 2; i >= 0; i--) {
      var unused = template.asyncSend("direct:page", scored.get(i).getExchange().copy());
    }

    assertThat(awaitPages(3))
        .extracting(page -> page.getHeader(AlarmgateHeaders.PHASE))
        .containsExactly("start", "escalate", "end");
  }

  @Test
  void s7_messageThatTheRouteDropsKeepsNoLaterOneForEver() throws Exception {
    start(
        routes ->
            routes
                .from("direct:in")
                .to("alarmgate:score")
                .filter(routes.header(AlarmgateHeaders.PHASE).isEqualTo("end"))
                .to("alarmgate:hold")
                .process(paged::add));
    send(BED.alarm(Hl7.VT, "A", "start", 0));

    send(BED.alarm(Hl7.VT, "A", "end", 1));

    assertThat(paged).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"in", "page", "context"})
  void stoppingReleasesEveryHold(String what) throws Exception {
    startWithHold("60s");
    sendFalseAlarm(BED);
    sendFalseAlarm(Hl7.bed("2"));
    await().until(() -> context.getInflightRepository().size("page") == 2);

    if (what.equals("context")) {
      context.stop();
    } else {
      context.getRouteController().stopRoute(what);
    }

    assertThat(awaitPages(2))
        .allSatisfy(
            page ->
                assertThat(page.getHeader(AlarmgateHeaders.HELD_MS, Long.class))
                    .isLessThan(30_000));
  }

  @Test
  void routeThatIsStartedAgainHoldsAgain() throws Exception {
    startWithHold("3s");
    context.getRouteController().stopRoute("page");
    context.getRouteController().startRoute("page");

    sendFalseAlarm(BED);

    assertThat(awaitPages(1).get(0).getHeader(AlarmgateHeaders.HELD_MS, Long.class))
        .isGreaterThanOrEqualTo(3000);
  }

  @Test
  void fhirResourceIsHeldAndKeepsItsType() throws Exception {
    startWithHold("60s");
    Bundle bundle = ScoreStepTest.fhirAlarm();
    Observation alarm = (Observation) bundle.getEntry().get(1).getResource();
    alarm.getCode().getCodingFirstRep().setCode("196648");
    alarm
        .addComponent()
        .setValue(new StringType("medium"))
        .getCode()
        .addCoding()
        .setSystem(Canonical.codeSystem("alarm-attribute"))
        .setCode("priority");
    send(bundle);
    await().until(() -> context.getInflightRepository().size("page") == 1);

    context.getRouteController().stopRoute("in");

    Observation out =
        (Observation) ((Bundle) awaitPages(1).get(0).getBody()).getEntry().get(1).getResource();
    assertThat(out.getSubject().getReference()).isEqualTo("Patient/p/_history/2");
    assertThat(out.getExtensionByUrl(Canonical.structure("verdict")).getExtension())
        .extracting(part -> part.getUrl() + "=" + part.getValue().primitiveValue())
        .contains("action=delayed")
        .noneMatch(part -> part.startsWith("holdKey"));
  }

  @Test
  void s2_alarmOfAnEarlierRunGoesOnAtOnce() throws Exception {
    startWithHold("60s");
    String held = sendFalseAlarm(BED).getBody(String.class);
    context.stop();
    paged.clear();
    context.start();

    context.createProducerTemplate().sendBody("direct:page", held);

    assertThat(paged).hasSize(1);
  }

  /** The routes of docs/steps.md. */
  @Test
  void s6_queueThatKeepsNoHeadersStillHoldsAndStops() throws Exception {
    delayFor("60s");
    Path queue = folder.resolve("queue");
    start(
        routes -> {
          routes
              .from("direct:in")
              .to("alarmgate:score")
              .filter(routes.header(AlarmgateHeaders.VERDICT).isNotNull())
              .to(
                  "file:"
                      + queue
                      + "?fileName=${date:now:yyyyMMddHHmmssSSS}-${exchangeId}&tempPrefix=.");
          routes
              .from("file:" + queue + "?sortBy=file:name&delete=true&delay=20&initialDelay=0")
              .routeId("page")
              .to("alarmgate:hold")
              .convertBodyTo(String.class)
              .process(paged::add);
        });
    sendFalseAlarm(BED);
    sendFalseAlarm(Hl7.bed("2"));
    await().until(() -> context.getInflightRepository().size("page") == 2);
    assertThat(queue.toFile().list()).as("on disk while they are held").hasSize(2);

    send(BED.waves(0, 2));
    send(BED.alarm(Hl7.VT, "A", "end", 2));
    await().until(() -> queue.toFile().list().length == 1);
    context.stop();

    assertThat(awaitPages(1))
        .singleElement()
        .extracting(page -> page.getBody(String.class), STRING)
        .contains("ICU^^2", "|delayed|");
    assertThat(queue).isEmptyDirectory();
  }

  @Test
  void usualNettyAndHapiRouteHoldsTwoHundredAlarmsAndStillAcknowledges() throws Exception {
    delayFor("60s");
    int port = Wire.freePort();
    context.getRegistry().bind("decoder", new HL7MLLPNettyDecoderFactory());
    context.getRegistry().bind("encoder", new HL7MLLPNettyEncoderFactory());
    HL7DataFormat hl7 = new HL7DataFormat();
    HapiContext hapi = new DefaultHapiContext();
    hapi.getParserConfiguration().setIdGenerator(new InMemoryIDGenerator());
    hl7.setHapiContext(hapi);
    String netty = "netty:tcp://127.0.0.1:%d?sync=true&decoders=#decoder&encoders=#encoder";
    try (Receiver nurseCall = new Receiver()) {
      start(
          routes -> {
            routes
                .from(netty.formatted(port))
                .unmarshal(hl7)
                .to("alarmgate:score")
                .filter(routes.header(AlarmgateHeaders.VERDICT).isNotNull())
                .wireTap("direct:page")
                .end()
                .end()
                .transform(HL7.ack());
            routes
                .from("direct:page")
                .routeId("page")
                .to("alarmgate:hold")
                .marshal(hl7)
                .to(netty.formatted(nurseCall.port()));
          });
      try (Wire monitor = new Wire(port)) {
        for (int bed = 0; bed < 200; bed++) {
          // A sustain delay needs no signal, which would take HAPI minutes for so many beds.
          assertThat(
                  monitor.send(
                      Hl7.bed("" + bed).limit(Hl7.HEART_RATE, 125, "50-120", "start", "PM", 0)))
              .contains("MSA|AA");
        }
        await().until(() -> context.getInflightRepository().size("page") == 200);
        assertThat(nurseCall.received()).isEmpty();

        assertThat(monitor.send(Hl7.bed("X").alarm(Hl7.ASYSTOLE, "A", "start", 0)))
            .contains("MSA|AA");
        assertThat(nurseCall.awaitMessages(1).get(0)).contains("ASYSTOLE", "ALG_VERDICT");
      }
      context.stop();

      assertThat(nurseCall.received()).filteredOn(page -> page.contains("|delayed|")).hasSize(200);
    }
  }
}
