package org.alarmgate.camel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Wire;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The component in a plain Camel application, with that application's own routes. */
class EmbeddedTest {
  private static final Hl7 BED = Hl7.bed("1");

  @TempDir Path folder;
  final CamelContext context = new DefaultCamelContext();
  private final List<Exchange> got = new CopyOnWriteArrayList<>();

  @BeforeEach
  void configure() {
    context.getComponent("alarmgate", AlarmgateComponent.class).setDataDir(folder.toString());
  }

  @AfterEach
  void stop() {
    context.stop();
  }

  @Test
  void shippedModelScoresWhatAnApplicationSendsIn() throws Exception {
    start(
        routes -> {
          routes.from("direct:in").to("alarmgate:intake");
          routes
              .from("alarmgate:outbox:mine?format=json")
              .filter(routes.header(AlarmgateHeaders.KIND).isNotEqualTo("technical"))
              .process(got::add);
        });
    ProducerTemplate template = context.createProducerTemplate();
    template.requestBody("direct:in", BED.waves(-60, 0));
    template.requestBody("direct:in", Hl7.bed("2").alarm(Hl7.LEAD_OFF, "T", "start", 0));
    String ack =
        template.requestBody("direct:in", BED.alarm(Hl7.VT, "A", "start", 0), String.class);

    assertThat(Hl7.field(ack, "MSA", 1)).isEqualTo("CA");
    await().until(() -> !got.isEmpty());
    assertThat(got.get(0).getIn().getHeaders())
        .containsEntry(AlarmgateHeaders.VERDICT, "likely-false")
        .containsEntry(AlarmgateHeaders.BED, "ICU^^1");
    JsonNode json = new ObjectMapper().readTree(got.get(0).getIn().getBody(byte[].class));
    assertThat(json.get("kind").asText()).isEqualTo("ventricular-tachycardia");
    assertThat(json.get("reason").asText()).contains("75");
  }

  @Test
  void s1_routeThatFailsGetsTheSameMessageAgain() throws Exception {
    start(
        routes -> {
          routes.from("direct:in").to("alarmgate:intake");
          routes
              .from("alarmgate:outbox:mine")
              .process(
                  exchange -> {
                    got.add(exchange);
                    if (got.size() < 3) {
                      throw new IOException("down");
                    }
                  });
        });
    context.createProducerTemplate().requestBody("direct:in", BED.alarm(Hl7.VT, "A", "start", 0));
    await().until(() -> got.size() == 3);
    assertThat(got.stream().map(exchange -> exchange.getIn().getBody(String.class)).distinct())
        .singleElement()
        .asString()
        .contains("ALG_VERDICT");
  }

  @Test
  void s1_monitorIsNakedWhenTheRouteFailsBeforeIntakeEvenIfThatIsHandled() throws Exception {
    int port = Wire.freePort();
    start(
        routes -> {
          routes.onException(IOException.class).handled(true);
          routes
              .from("alarmgate:listen?port=" + port)
              .throwException(new IOException("broken"))
              .to("alarmgate:intake");
          routes.from("alarmgate:outbox:mine").process(got::add);
        });
    try (Wire monitor = new Wire(port)) {
      assertThat(Hl7.field(monitor.send(BED.alarm(Hl7.VT, "A", "start", 0)), "MSA", 1))
          .isEqualTo("CE");
    }
  }

  @Test
  void s1_alarmIsRefusedWhileThereIsNowhereToSendIt() throws Exception {
    start(routes -> routes.from("direct:in").to("alarmgate:intake"));
    String nak =
        context
            .createProducerTemplate()
            .requestBody("direct:in", BED.alarm(Hl7.VT, "A", "start", 0), String.class);
    assertThat(nak).contains("MSA|CE", "no destination");
  }

  @Test
  void clockOfTheHostIsNotAdopted() throws Exception {
    context
        .getRegistry()
        .bind("clock", Clock.fixed(Instant.parse("2001-01-01T00:00:00Z"), ZoneOffset.UTC));
    start(
        routes -> {
          routes.from("direct:in").to("alarmgate:intake");
          routes.from("alarmgate:outbox:mine").process(got::add);
        });

    String ack =
        context
            .createProducerTemplate()
            .requestBody("direct:in", BED.alarm(Hl7.VT, "A", "start", 0), String.class);

    assertThat(Hl7.field(ack, "MSH", 7)).matches("20[2-9].*");
  }

  @Test
  void mistypedEndpointOrOptionNamesTheNearest() {
    assertThatThrownBy(() -> context.getEndpoint("alarmgate:intak"))
        .hasMessageContaining("did you mean 'intake'");
    assertThatThrownBy(() -> context.getEndpoint("alarmgate:outbox:x?formt=hl7"))
        .hasMessageContaining("did you mean 'format'");
  }

  private void start(Consumer<RouteBuilder> routes) throws Exception {
    RouteBuilder.addRoutes(context, routes::accept);
    context.start();
  }
}
