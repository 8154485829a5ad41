package org.alarmgate.camel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.alarmgate.testing.Hl7;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.LambdaRouteBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** A host's own Camel context, with the component and no data folder. */
abstract class StepsTestBase {
  static final Hl7 BED = Hl7.bed("1");

  @TempDir Path folder;
  final CamelContext context = new DefaultCamelContext();
  final AlarmgateComponent component = context.getComponent("alarmgate", AlarmgateComponent.class);
  final List<Exchange> paged = new CopyOnWriteArrayList<>();
  ProducerTemplate template;

  @AfterEach
  void stop() {
    context.stop();
  }

  void start(LambdaRouteBuilder routes) throws Exception {
    // A busy test machine must not turn a verdict into a missed deadline.
    component.setScoringDeadline("10s");
    RouteBuilder.addRoutes(context, routes);
    context.start();
    template = context.createProducerTemplate();
  }

  /** The usual shape: the reply does not wait for the hold. */
  void startWithHold(String hold) throws Exception {
    delayFor(hold);
    start(
        routes -> {
          routes
              .from("direct:in")
              .routeId("in")
              .to("alarmgate:score")
              .filter(routes.header(AlarmgateHeaders.VERDICT).isNotNull())
              .wireTap("direct:page");
          routes.from("direct:page").routeId("page").to("alarmgate:hold").process(paged::add);
        });
  }

  void delayFor(String hold) throws IOException {
    Path config = Files.createDirectories(folder.resolve("config"));
    Files.writeString(
        config.resolve("policy.yaml"),
        Files.readString(Path.of("routes/policy.yaml")).replaceAll("hold: \\d+s", "hold: " + hold));
    component.setConfigDir(config.toString());
    component.setMode(AlarmgateMode.DELAY);
  }

  Message send(Object body) {
    Exchange done = template.request("direct:in", exchange -> exchange.getIn().setBody(body));
    assertThat(done.getException()).isNull();
    return done.getMessage();
  }

  /** A VT that the bed's signal contradicts. */
  Message sendFalseAlarm(Hl7 bed) {
    send(bed.waves(-20, 0));
    return send(bed.alarm(Hl7.VT, "A", "start", 0));
  }

  List<Message> awaitPages(int count) {
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(40))
        .until(() -> paged.size() >= count);
    return paged.stream().map(Exchange::getMessage).toList();
  }
}
