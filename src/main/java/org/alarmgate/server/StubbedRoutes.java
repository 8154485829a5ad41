package org.alarmgate.server;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.alarmgate.camel.DeclaredEndpoints;
import org.alarmgate.capture.CaptureFormat;
import org.alarmgate.config.Settings;
import org.alarmgate.gateway.delivery.OutboxOptions;
import org.alarmgate.gateway.delivery.Sender;
import org.alarmgate.paging.Communicator;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePattern;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.support.DefaultConsumer;
import org.apache.camel.support.DefaultEndpoint;
import org.apache.camel.support.DefaultProducer;

/**
 * A configuration's routes with all their steps, but with a stub for each endpoint that could reach
 * anything outside. For one thread.
 */
public final class StubbedRoutes implements AutoCloseable {
  private static final String PROPERTY = "CamelAlarmgateStubs";
  private static final Set<String> INSIDE = Set.of("direct", "language", "bean", "ref");

  /**
   * What a route would have sent. With a {@code pagingSystem}, pages would go there and not the
   * body.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  public record Sent(String address, byte[] body, Optional<Communicator> pagingSystem) {}

  /** Hears what reaches a stub. Copies of an exchange share it. */
  @FunctionalInterface
  private interface Stubs {
    void reached(String uri, Exchange exchange);
  }

  /** With the real endpoints, which have read their options. It is never started. */
  private final CamelContext declared;

  private final DefaultCamelContext running;
  private final List<DefaultConsumer> consumers = new ArrayList<>();
  private final Map<String, Map.Entry<String, Optional<Communicator>>> receivers =
      new ConcurrentHashMap<>();

  public StubbedRoutes(Path folder, Settings settings) {
    Map<Path, String> routes = RouteFiles.read(folder);
    declared = StandaloneGateway.build(folder, settings, routes);
    running =
        new DefaultCamelContext() {
          @Override
          public Component getComponent(String name, boolean create, boolean start) {
            if (!INSIDE.contains(name) && hasComponent(name) == null) {
              addComponent(name, new StubComponent());
            }
            return super.getComponent(name, create, start);
          }
        };
    StandaloneGateway.configure(running, settings);
    // It would take a stub for the component that it is named after.
    running.setAutowiredEnabled(false);
    Stream.of("console", "prometheus")
        .forEach(name -> running.getRegistry().bind(name, (Processor) exchange -> {}));
    try {
      routes.forEach((file, text) -> RouteFiles.load(file, text, running));
      running.start();
    } catch (RuntimeException e) {
      close();
      throw RouteFiles.explain(e, running);
    }
  }

  public List<OutboxOptions> outboxes() {
    return DeclaredEndpoints.outboxes(declared);
  }

  /**
   * What reaches {@code alarmgate:intake} of an HL7 message that comes by a route. For a route that
   * is not here, the first that takes monitors' messages stands in.
   */
  public List<byte[]> receive(String routeId, byte[] message) throws Exception {
    Optional<DefaultConsumer> route =
        consumers.stream()
            .filter(each -> baseUri(each).matches("alarmgate://(listen|connect)"))
            .min(
                Comparator.comparing(
                        (DefaultConsumer each) ->
                            !CaptureFormat.word(each.getRouteId()).equals(routeId))
                    .thenComparing(each -> !baseUri(each).endsWith("listen")));
    if (route.isEmpty()) {
      return List.of(message);
    }
    List<byte[]> taken = new CopyOnWriteArrayList<>();
    Exchange exchange = route.get().getEndpoint().createExchange(ExchangePattern.InOut);
    exchange.getIn().setBody(message);
    run(
        route.get(),
        exchange,
        (uri, reached) -> {
          if (uri.startsWith("alarmgate://intake")) {
            taken.add(DeclaredEndpoints.body(reached));
          }
        });
    return taken;
  }

  /** What an outbox's route would send of a message. */
  public List<Sent> send(OutboxOptions outbox, Sender.Attempt attempt) throws Exception {
    DefaultConsumer route =
        consumers.stream()
            .filter(
                each -> baseUri(each).equals("alarmgate://outbox:" + outbox.destination().name()))
            .findFirst()
            .orElseThrow(() -> new IllegalStateException("its route does not start"));
    List<Sent> sent = new CopyOnWriteArrayList<>();
    Exchange exchange = route.getEndpoint().createExchange();
    DeclaredEndpoints.begin(exchange, attempt, outbox.format());
    run(
        route,
        exchange,
        (uri, reached) -> {
          // Without its options, which may hold a password.
          Map.Entry<String, Optional<Communicator>> receiver =
              uri.startsWith("alarmgate://send")
                  ? receivers.computeIfAbsent(uri, key -> DeclaredEndpoints.receiver(declared, key))
                  : Map.entry(uri.replaceAll("\\?.*|(?<=//)[^/]*@", ""), Optional.empty());
          if (!uri.startsWith("log:")) {
            sent.add(
                new Sent(receiver.getKey(), DeclaredEndpoints.body(reached), receiver.getValue()));
          }
        });
    return sent;
  }

  @Override
  public void close() {
    running.stop();
    declared.stop();
  }

  private static String baseUri(DefaultConsumer consumer) {
    return consumer
        .getEndpoint()
        .getEndpointBaseUri()
        .replaceFirst("^alarmgate:(?!//)", "alarmgate://");
  }

  private static void run(DefaultConsumer route, Exchange exchange, Stubs stubs) throws Exception {
    exchange.setProperty(PROPERTY, stubs);
    route.getProcessor().process(exchange);
    if (exchange.getException() != null) {
      throw exchange.getException();
    }
  }

  private final class StubComponent extends DefaultComponent {
    @Override
    public boolean useRawUri() {
      return true;
    }

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> options) {
      options.clear();
      return new StubEndpoint(uri, this);
    }
  }

  private final class StubEndpoint extends DefaultEndpoint {
    StubEndpoint(String uri, Component component) {
      super(uri, component);
    }

    @Override
    public Producer createProducer() {
      String uri = getEndpointUri().replaceFirst("^(\\w+):(?!//)", "$1://");
      return new DefaultProducer(this) {
        @Override
        public void process(Exchange exchange) {
          if (exchange.getProperty(PROPERTY) instanceof Stubs stubs) {
            stubs.reached(uri, exchange);
          }
        }
      };
    }

    @Override
    public Consumer createConsumer(Processor processor) {
      DefaultConsumer consumer = new DefaultConsumer(this, processor);
      consumers.add(consumer);
      return consumer;
    }
  }
}
