package org.alarmgate.camel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.alarmgate.gateway.Gateway;
import org.alarmgate.ledger.QueueAdministration;
import org.alarmgate.testing.Hl7;
import org.apache.camel.CamelContext;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What the ledger says of a message, whatever a host's route has done with it (S13). */
class RouteResultTest {
  private final CamelContext context = new DefaultCamelContext();
  @TempDir Path folder;

  @AfterEach
  void stop() {
    context.stop();
  }

  static Stream<Arguments> routes() {
    Processor fail =
        exchange -> {
          throw new IOException("down");
        };
    Processor take = exchange -> {};
    return Stream.of(
        route(
            "handled",
            "ready",
            (routes, from) ->
                from.onException(IOException.class)
                    .handled(true)
                    .process(take)
                    .end()
                    .process(fail)),
        route(
            "continued",
            "ready",
            (routes, from) ->
                from.onException(IOException.class)
                    .continued(true)
                    .process(take)
                    .end()
                    .process(fail)),
        route(
            "dead letter",
            "ready",
            (routes, from) ->
                from.errorHandler(routes.deadLetterChannel("direct:dead")).process(fail)),
        route(
            "caught",
            "ready",
            (routes, from) ->
                from.doTry().process(fail).doCatch(IOException.class).log("failed").end()),
        route(
            "second way",
            "delivered",
            (routes, from) ->
                from.doTry().process(fail).doCatch(IOException.class).process(take).end()),
        route(
            "filter passed",
            "delivered",
            (routes, from) -> from.filter(routes.constant(true)).process(take)),
        route(
            "filter",
            "filtered",
            (routes, from) -> from.process(take).filter(routes.constant(false)).process(take)),
        route(
            "stop",
            "filtered",
            (routes, from) ->
                from.filter(routes.constant(true)).to("log:dropped").stop().end().process(take)),
        route(
            "choice",
            "filtered",
            (routes, from) -> from.choice().when(routes.constant(false)).process(take)),
        route(
            "filter beside",
            "delivered",
            (routes, from) ->
                from.filter(routes.constant(false))
                    .setHeader("a", routes.constant(1))
                    .end()
                    .process(take)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("routes")
  void s13_onlyAMessageThatWasHandedOnIsDelivered(
      String name, String state, BiConsumer<RouteBuilder, RouteDefinition> steps) throws Exception {
    start(
        routes -> {
          steps.accept(routes, routes.from("alarmgate:outbox:mine?role=record"));
          routes.from("direct:dead").process(exchange -> {});
        });

    context
        .createProducerTemplate()
        .requestBody("alarmgate:intake", Hl7.bed("1").alarm(Hl7.ASYSTOLE, "A", "start", 0));

    QueueAdministration queues = gateway().operations().ledger().queues();
    assertThat(
            await()
                .pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofMinutes(1))
                .until(() -> queues.find(1).orElseThrow(), tried -> tried.triedAt().isPresent())
                .state())
        .hasToString(state);
  }

  @Test
  void s1_refusalFailsAnExchangeWhoseSenderReadsNoReply() throws Exception {
    start(routes -> routes.from("direct:in").to("alarmgate:intake"));
    String alarm = Hl7.bed("1").alarm(Hl7.ASYSTOLE, "A", "start", 0);

    assertThatThrownBy(() -> context.createProducerTemplate().sendBody("direct:in", alarm))
        .rootCause()
        .hasMessageContaining("no destination");
    assertThat(context.createProducerTemplate().requestBody("direct:in", alarm, String.class))
        .contains("MSA|CE");
  }

  @Test
  void onlyARouteDeclaresADestination() throws Exception {
    start(
        routes -> {
          routes.from("direct:in").to("alarmgate:intake");
          routes.from("alarmgate:outbox:kept").process(exchange -> {});
          routes.from("alarmgate:outbox:stopped").routeId("stopped").process(exchange -> {});
          routes.from("alarmgate:outbox:removed").routeId("removed").process(exchange -> {});
        });

    context.getEndpoint("alarmgate:outbox:resolved");
    context.getRouteController().stopRoute("stopped");
    context.getRouteController().stopRoute("removed");
    context.removeRoute("removed");

    assertThat(gateway().operations().overview().destinations())
        .map(each -> each.destination().name())
        .containsExactly("kept", "stopped");
  }

  private static Arguments route(
      String name, String state, BiConsumer<RouteBuilder, RouteDefinition> steps) {
    return Arguments.of(name, state, steps);
  }

  private Gateway gateway() {
    return context.getRegistry().lookupByNameAndType("alarmgate.gateway", Gateway.class);
  }

  private void start(Consumer<RouteBuilder> routes) throws Exception {
    context.getComponent("alarmgate", AlarmgateComponent.class).setDataDir(folder.toString());
    RouteBuilder.addRoutes(context, routes::accept);
    context.start();
  }
}
