package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Servers;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * Nodes in the test's process, on a real broker and a real database, with a topic and a ledger of
 * their own.
 */
public abstract class ClusterTestBase {
  static final int SHARDS = 6;

  /** Between them, they are on every shard. */
  public static final List<Hl7> BEDS =
      IntStream.rangeClosed(1, 18).mapToObj(number -> Hl7.bed(Integer.toString(number))).toList();

  @TempDir public Path folder;
  public final PostgresLogin login = Servers.database();
  public final Receiver nurseCall = new Receiver();
  public final List<TestGateway> nodes = new ArrayList<>();
  private final String topic = "test-" + UUID.randomUUID();

  @AfterEach
  void stop() throws IOException {
    nodes.forEach(TestGateway::close);
    nurseCall.close();
  }

  /** Returns once they are all ready, and have shared out the shards. */
  public void start(int count, String... settings) throws Exception {
    for (int i = 0; i < count; i++) {
      add(settings);
    }
    awaitCluster(nodes);
  }

  public TestGateway add(String... settings) throws Exception {
    String name = "n" + (nodes.size() + 1);
    TestGateway node = new TestGateway(Files.createDirectories(folder.resolve(name)));
    nodes.add(node);
    String[] own = {
      "cluster.node=" + name,
      "kafka.brokers=" + Servers.kafka().address(),
      "kafka.topic=" + topic,
      "kafka.partitions=" + SHARDS,
      // A busy test machine must not turn a verdict into a missed deadline.
      "scoring.deadline=10s",
      "watch.feed=0",
      "nurse-call.url=" + nurseCall.url()
    };
    return node.start(
        Stream.of(own, Servers.settings(login), settings)
            .flatMap(Arrays::stream)
            .toArray(String[]::new));
  }

  public static void awaitCluster(List<TestGateway> running) {
    eventually(
        () -> {
          for (TestGateway node : running) {
            assertThat(node.get("/health/ready")).contains("UP");
            assertThat(node.get("/metrics"))
                .contains(
                    "alarmgate_cluster_linked 1.0",
                    "alarmgate_cluster_shards " + SHARDS / running.size() + ".0");
          }
        });
  }

  /** Each on a connection of its own. */
  public static void send(TestGateway node, String... messages) throws IOException {
    try (Wire monitor = node.monitor()) {
      for (String message : messages) {
        assertThat(monitor.send(message)).containsPattern("MSA\\|[AC]A");
      }
    }
  }

  /** What nurse call has had of a bed, once that is {@code count} messages. */
  public List<String> pages(Hl7 bed, int count) {
    return await()
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofSeconds(60))
        .until(
            () ->
                nurseCall.received().stream()
                    .filter(page -> Hl7.field(page, "PV1", 3).equals(bed.bed()))
                    .toList(),
            found -> found.size() >= count);
  }

  public static String phase(String message) {
    return Hl7.value(message, "68481");
  }
}
