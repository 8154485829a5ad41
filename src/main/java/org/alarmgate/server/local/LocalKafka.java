package org.alarmgate.server.local;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;

/** One Kafka broker that is its own KRaft controller, on loopback, with temporary data. */
public final class LocalKafka implements AutoCloseable {
  private final int port;
  private final Path folder;
  private final ChildProcess format;
  private final ChildProcess server;

  /**
   * Starts nothing. {@code more} are lines of the broker's properties, where the listener for
   * clients is CLIENTS.
   */
  public LocalKafka(String classPath, List<String> more) throws IOException {
    this(classPath, more, Uuid.randomUuid(), List.of(TempResources.port()), 0);
  }

  /** The broker at {@code index} among several, whose controllers have these ports. */
  LocalKafka(
      String classPath, List<String> more, Uuid cluster, List<Integer> controllers, int index)
      throws IOException {
    port = TempResources.port();
    folder = Files.createTempDirectory("alarmgate-kafka-");
    String controller = "127.0.0.1:" + controllers.get(index);
    List<String> lines =
        new ArrayList<>(
            List.of(
                "process.roles=broker,controller",
                "node.id=" + (index + 1),
                "controller.quorum.voters="
                    + IntStream.range(0, controllers.size())
                        .mapToObj(each -> (each + 1) + "@127.0.0.1:" + controllers.get(each))
                        .collect(Collectors.joining(",")),
                "controller.listener.names=CONTROLLER",
                "listeners=CLIENTS://"
                    + address()
                    + ",BROKERS://127.0.0.1:"
                    + TempResources.port()
                    + ",CONTROLLER://"
                    + controller,
                "inter.broker.listener.name=BROKERS",
                "listener.security.protocol.map=CLIENTS:PLAINTEXT,BROKERS:PLAINTEXT,CONTROLLER:PLAINTEXT",
                "log.dirs=data",
                "offsets.topic.replication.factor=" + controllers.size(),
                "offsets.topic.num.partitions=1",
                "group.initial.rebalance.delay.ms=0",
                "auto.create.topics.enable=false",
                "log.cleaner.enable=false",
                "broker.heartbeat.interval.ms=500",
                "broker.session.timeout.ms=5000"));
    lines.addAll(more);
    Files.write(folder.resolve("server.properties"), lines);
    List<String> options =
        List.of(
            "-Xmx1g",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn");
    format =
        child(
            JavaCommand.of(
                options,
                classPath,
                "kafka.tools.StorageTool",
                List.of("format", "--cluster-id=" + cluster, "-c", "server.properties")));
    server = child(JavaCommand.of(options, classPath, "kafka.Kafka", List.of("server.properties")));
  }

  /** Returns once it takes connections. The data outlasts a kill. */
  public void start() throws IOException, InterruptedException {
    if (!Files.exists(folder.resolve("data"))) {
      format.run();
    }
    server.start();
    server.await(this::listens);
  }

  /** For {@code kafka.brokers}. */
  public String address() {
    return "127.0.0.1:" + port;
  }

  public ChildProcess process() {
    return server;
  }

  /** Of all topics' records. */
  public long bytes() throws IOException {
    return TempResources.bytes(folder.resolve("data"), ".log");
  }

  @Override
  public void close() throws IOException {
    server.kill();
    TempResources.remove(folder);
  }

  private ChildProcess child(List<String> command) {
    return new ChildProcess("Kafka", command, Map.of(), folder.resolve("log")).in(folder);
  }

  private boolean listens() {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }
}
