package org.alarmgate.camel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Wire;
import org.apache.camel.AsyncProducer;
import org.apache.camel.CatalogCamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePattern;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckRegistry;
import org.apache.camel.support.LoggingExceptionHandler;
import org.apache.camel.support.PropertyBindingSupport;
import org.apache.camel.support.jsse.KeyManagersParameters;
import org.apache.camel.support.jsse.KeyStoreParameters;
import org.apache.camel.support.jsse.SSLContextParameters;
import org.apache.camel.support.jsse.TrustManagersParameters;
import org.junit.jupiter.api.Test;

/** What Camel's users and tools expect of any component. */
class ConventionsTest extends StepsTestBase {
  private static final Path SPRING_METADATA =
      Path.of("src/generated/resources/META-INF/spring-configuration-metadata.json");
  private static final Set<String> CAMELS_OWN =
      Set.of(
          "bridgeErrorHandler",
          "lazyStartProducer",
          "autowiredEnabled",
          "exceptionHandler",
          "exchangePattern",
          "operation",
          "name");

  @Test
  void propertiesAreReadAsSettingsAreAndComeBackTyped() {
    PropertyBindingSupport.build()
        .withIgnoreCase(true)
        .bind(
            context,
            component,
            new HashMap<>(
                Map.of(
                    "mode",
                    "Delay",
                    "scoring-deadline",
                    "1.5s",
                    "watchFeed",
                    "2 minutes",
                    "retentionDays",
                    "30")));

    assertThat(component)
        .returns(AlarmgateMode.DELAY, AlarmgateComponent::getMode)
        .returns(Duration.ofMillis(1500), AlarmgateComponent::getScoringDeadline)
        .returns(Duration.ofMinutes(2), AlarmgateComponent::getWatchFeed)
        .returns(30, AlarmgateComponent::getRetentionDays);
    assertThatThrownBy(() -> component.setScoringDeadline(Duration.ofMinutes(1)))
        .hasMessageContaining("scoringDeadline: expected a time from");
  }

  @Test
  void schemaHasEveryOperationAndOptionAndTheManualHasThemWithTheirDefaults() throws IOException {
    JsonNode schema = schema();
    List<String> manual = Files.readAllLines(Path.of("docs/camel.md"));

    assertThat(schema.at("/properties/operation/enum"))
        .map(JsonNode::asText)
        .hasSameElementsAs(Endpoints.operations().keySet());
    assertThat(own(schema.get("properties")).keySet())
        .hasSameElementsAs(Endpoints.operations().values().stream().flatMap(List::stream).toList());
    for (String table : List.of("properties", "componentProperties", "headers")) {
      own(schema.get(table))
          .forEach(
              (name, option) ->
                  assertThat(manual)
                      .contains(
                          "| `"
                              + name
                              + "` | "
                              + (table.equals("headers")
                                  ? option.get("javaType").asText()
                                  : option.has("defaultValue")
                                      ? "`" + option.get("defaultValue").asText() + "`"
                                      : "")
                              + " | "
                              + option.get("description").asText()
                              + " |"));
    }
  }

  /** {@code -Dupdate=true} writes the file anew. */
  @Test
  void springsMetadataSaysWhatCamelsDoes() throws IOException {
    ObjectNode expected = new ObjectMapper().createObjectNode();
    own(schema().get("componentProperties"))
        .forEach(
            (name, option) -> {
              ObjectNode property =
                  expected
                      .withArray("properties")
                      .addObject()
                      .put(
                          "name",
                          "camel.component.alarmgate."
                              + name.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT))
                      .put(
                          "type",
                          option
                              .get("javaType")
                              .asText()
                              .replace("boolean", "java.lang.Boolean")
                              .replaceFirst("^int$", "java.lang.Integer"))
                      .put("description", option.get("description").asText());
              Optional.ofNullable(option.get("defaultValue"))
                  .ifPresent(value -> property.set("defaultValue", value));
            });
    if (Boolean.getBoolean("update")) {
      Files.writeString(SPRING_METADATA, expected.toPrettyString() + "\n");
    }

    assertThat(new ObjectMapper().readTree(SPRING_METADATA.toFile())).isEqualTo(expected);
  }

  @Test
  void threadsAreCamelsAndEndWithTheContext() throws Exception {
    context.getExecutorServiceManager().setThreadNamePattern("host-#name#");
    component.setDataDir(folder.toString());
    start(routes -> routes.from("direct:in").to("alarmgate:score"));
    sendFalseAlarm(BED);

    assertThat(threads())
        .contains(
            "host-alarmgate-alarms",
            "host-alarmgate-scoring",
            "host-alarmgate-storage",
            "host-alarmgate-ledger");
    context.stop();
    await().untilAsserted(() -> assertThat(threads()).isEmpty());
  }

  @Test
  void healthCheckIsDownWhileAlarmsHaveNowhereToGo() throws Exception {
    component.setDataDir(folder.toString());
    start(routes -> routes.from("direct:in").to("alarmgate:intake"));
    HealthCheck check = HealthCheckRegistry.get(context).getCheck("alarmgate").orElseThrow();
    assertThat(check.call().getMessage()).contains("no destination");

    RouteBuilder.addRoutes(
        context, routes -> routes.from("alarmgate:outbox:pager").process(paged::add));

    assertThat(check.call().getState()).isEqualTo(HealthCheck.State.UP);
  }

  @Test
  void consumersReportToTheErrorHandlerOrTheirOwnHandler() throws Exception {
    component.setDataDir(folder.toString());
    List<String> faults = new CopyOnWriteArrayList<>();
    context
        .getRegistry()
        .bind(
            "mine",
            new LoggingExceptionHandler(context, getClass()) {
              @Override
              public void handleException(String message, Exchange exchange, Throwable fault) {
                faults.add("mine: " + fault.getMessage());
              }
            });
    int port = Wire.freePort();
    start(
        routes -> {
          routes
              .onException(IOException.class)
              .process(
                  exchange ->
                      faults.add(
                          "bridged: "
                              + exchange
                                  .getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class)
                                  .getMessage()));
          routes
              .from("alarmgate:listen?bridgeErrorHandler=true&port=" + port)
              .to("alarmgate:intake");
          routes
              .from("alarmgate:outbox:pager?exceptionHandler=#mine")
              .throwException(new IllegalStateException("down"));
        });

    try (Wire monitor = new Wire(port)) {
      monitor.write("MSH|no start byte");
      assertThat(monitor.send(BED.alarm(Hl7.VT, "A", "start", 0))).contains("MSA|CA");
    }

    await()
        .untilAsserted(
            () ->
                assertThat(faults)
                    .contains("mine: down", "bridged: an MLLP frame is broken: stray"));
  }

  @Test
  void tlsComesFromSslContextParameters() throws Exception {
    Path store = folder.resolve("store.p12");
    assertThat(
            new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                    "-genkeypair",
                    "-keyalg",
                    "EC",
                    "-dname",
                    "CN=test",
                    "-ext",
                    "san=ip:127.0.0.1",
                    "-keystore",
                    store.toString(),
                    "-storepass",
                    "secret")
                .start()
                .waitFor())
        .isZero();
    KeyStoreParameters file = new KeyStoreParameters();
    file.setResource("file:" + store);
    file.setPassword("secret");
    SSLContextParameters tls = new SSLContextParameters();
    tls.setKeyManagers(new KeyManagersParameters());
    tls.getKeyManagers().setKeyStore(file);
    tls.getKeyManagers().setKeyPassword("secret");
    tls.setTrustManagers(new TrustManagersParameters());
    tls.getTrustManagers().setKeyStore(file);
    context.getRegistry().bind("tls", tls);
    component.setDataDir(folder.resolve("data").toString());
    int port = Wire.freePort();
    start(
        routes -> {
          routes
              .from("alarmgate:listen?tls=mutual&sslContextParameters=#tls&port=" + port)
              .to("alarmgate:intake");
          routes.from("alarmgate:outbox:pager").process(paged::add);
          routes
              .from("direct:in")
              .to("alarmgate:send?sslContextParameters=#tls&url=mllps://127.0.0.1:" + port);
          routes.from("direct:untrusting").to("alarmgate:send?url=mllps://localhost:" + port);
        });

    send(BED.alarm(Hl7.VT, "A", "start", 0));

    assertThat(awaitPages(1)).hasSize(1);
    assertThatThrownBy(() -> template.sendBody("direct:untrusting", BED.waves(0, 1)))
        .hasRootCauseInstanceOf(DeliveryException.class);
  }

  @Test
  void fhirLeavesItsCallersThreadFreeWhileTheLedgerWorks() throws Exception {
    component.setDataDir(folder.toString());
    start(
        routes -> {
          routes.from("direct:in").to("alarmgate:fhir");
          routes.from("alarmgate:outbox:pager").process(paged::add);
        });
    send("{}");
    AsyncProducer producer = context.getEndpoint("alarmgate:fhir").createAsyncProducer();
    producer.start();
    Exchange exchange = context.getEndpoint("direct:in").createExchange(ExchangePattern.InOut);
    exchange.getIn().setBody(ScoreStepTest.fhirAlarm());
    CompletableFuture<Boolean> done = new CompletableFuture<>();

    try (Connection other =
            DriverManager.getConnection(
                "jdbc:sqlite:" + folder.resolve("ledger.db") + "?busy_timeout=30000");
        Statement lock = other.createStatement()) {
      lock.execute("BEGIN IMMEDIATE");
      assertThat(producer.process(exchange, done::complete)).as("done on this thread").isFalse();
    }

    assertThat(done).succeedsWithin(Duration.ofSeconds(30));
  }

  private static List<String> threads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.startsWith("host-alarmgate"))
        .toList();
  }

  private JsonNode schema() throws IOException {
    return new ObjectMapper()
        .readTree(((CatalogCamelContext) context).getComponentParameterJsonSchema("alarmgate"));
  }

  private static Map<String, JsonNode> own(JsonNode table) {
    Map<String, JsonNode> options = new LinkedHashMap<>();
    table.properties().forEach(each -> options.put(each.getKey(), each.getValue()));
    options.keySet().removeAll(CAMELS_OWN);
    return options;
  }
}
