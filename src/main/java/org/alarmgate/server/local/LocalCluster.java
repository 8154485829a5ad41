package org.alarmgate.server.local;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.jspecify.annotations.Nullable;

/**
 * Kafka, PostgreSQL and three nodes. Closing it stops them all, and deletes all that they stored.
 */
public final class LocalCluster implements AutoCloseable {
  private static final int NODES = 3;
  private static final Duration STOP = Duration.ofSeconds(8);

  /**
   * How the nodes are run.
   *
   * @param settings as {@code --set} gives them
   */
  public record Options(
      Path config,
      Map<String, String> settings,
      List<String> javaOptions,
      String brokerClassPath) {}

  private final Options clusterOptions;
  private final LocalPostgres postgres;
  private final LocalKafka kafka;
  private final Path folder;
  private final List<LocalNode> nodes = new ArrayList<>();
  private @Nullable PostgresLogin login;

  /** Starts nothing. */
  public LocalCluster(Options clusterOptions) throws IOException {
    this.clusterOptions = clusterOptions;
    postgres = new LocalPostgres();
    kafka = new LocalKafka(clusterOptions.brokerClassPath(), List.of());
    folder = Files.createTempDirectory("alarmgate-cluster-");
  }

  /** Returns once every node is ready, and tells {@code progress} of each step before. */
  public void start(Consumer<String> progress) throws IOException, InterruptedException {
    progress.accept("Starting PostgreSQL");
    postgres.start();
    PostgresLogin made = postgres.create("alarmgate");
    progress.accept("Starting Kafka");
    kafka.start();
    progress.accept("Starting " + NODES + " nodes; their logs are in " + folder);
    startNodes(kafka.address(), made);
  }

  /** On servers that are running, which may be others than its own. */
  void startNodes(String brokers, PostgresLogin made) throws IOException, InterruptedException {
    login = made;
    Map<String, String> settings = new HashMap<>(clusterOptions.settings());
    settings.putAll(
        Map.of(
            "kafka.brokers",
            brokers,
            "kafka.properties",
            "",
            "postgres.url",
            made.url(),
            "postgres.user",
            made.user(),
            "postgres.password",
            made.password()));
    for (int number = 1; number <= NODES; number++) {
      LocalNode node = new LocalNode(number, folder, clusterOptions, settings);
      nodes.add(node);
      node.start();
    }
    awaitReady();
  }

  public void awaitReady() throws IOException, InterruptedException {
    for (LocalNode node : nodes) {
      node.awaitReady();
    }
  }

  public List<LocalNode> nodes() {
    return List.copyOf(nodes);
  }

  public LocalPostgres postgres() {
    return postgres;
  }

  public LocalKafka kafka() {
    return kafka;
  }

  public PostgresLogin login() {
    return requireNonNull(login);
  }

  @Override
  public void close() throws IOException {
    try (postgres;
        kafka) {
      for (LocalNode node : nodes) {
        node.process().signal("TERM");
        node.process().signal("CONT");
      }
      long due = System.nanoTime() + STOP.toNanos();
      nodes.forEach(
          node -> node.process().awaitEnd(Duration.ofNanos(Math.max(0, due - System.nanoTime()))));
    } finally {
      TempResources.remove(folder);
    }
  }
}
