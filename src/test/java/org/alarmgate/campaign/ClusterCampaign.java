package org.alarmgate.campaign;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Words;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.alarmgate.server.local.LocalCluster;
import org.alarmgate.server.local.LocalNode;
import org.alarmgate.server.local.ReplicatedServers;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Servers;
import org.alarmgate.testing.Wire;

/**
 * Three nodes under a steady flow of alarms, and one fault after another. The seed fixes the plan.
 */
final class ClusterCampaign implements Target, AutoCloseable {
  enum Fault {
    KILL_NODE,
    PAUSE_NODE,
    RESTART_BROKER,
    KILL_NODE_WHILE_DATABASE_RESTARTS,
    HANG_LEDGER,
    STALL_NODE,
    STOP_NODE,
    RESTART_DATABASE,
    KILL_ONE_OF_THREE_BROKERS,
    PROMOTE_STANDBY
  }

  /** Long enough for a node to lose its shards, and for the others to be cut off. */
  private static final int OUTAGE_MILLIS = 8000;

  final Checker checker;
  final LocalCluster cluster;
  final Map<String, Integer> faults = new TreeMap<>();

  /** The most messages that one fault of each kind made the witness get again. */
  final Map<Fault, Long> mostRepeats = new EnumMap<>(Fault.class);

  private final Receivers receivers = new Receivers(this::receive);
  private final AtomicInteger connections = new AtomicInteger();
  private final long seed;
  private final Random random;
  private final UpClock clock = new UpClock();
  private final Rejector rejector = new Rejector();
  private final Path routes;
  private ReplicatedServers replicated;
  private volatile boolean split;

  ClusterCampaign(Path folder, long seed, Duration slack) throws IOException {
    this.seed = seed;
    random = new Random(seed);
    // A node that is paused ends no hold, so this campaign says nothing about S4.
    Duration allowed = GatewayUnderTest.HOLD.plus(slack);
    checker = new Checker(allowed, allowed, Receivers.NAMES.toArray(String[]::new));
    routes = GatewayUnderTest.routes(folder, receivers, "");
    Files.copy(Path.of("routes/http.camel.yaml"), routes.resolve("http.camel.yaml"));
    cluster =
        new LocalCluster(
            new LocalCluster.Options(
                routes,
                Map.of("mode", "delay", "nurse-call.url", receivers.url(Receivers.NURSE_CALL)),
                List.of(
                    "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-Xms256m"),
                System.getProperty("java.class.path")));
  }

  /** The first faults come in the order above, and the rest at random. */
  void run(int faultCount, int alarmsASecond) throws Exception {
    cluster.start(step -> {});
    List<Fault> all = List.copyOf(EnumSet.range(Fault.KILL_NODE, Fault.RESTART_DATABASE));
    run(
        IntStream.range(0, faultCount)
            .mapToObj(i -> all.get(i < all.size() ? i : random.nextInt(all.size())))
            .toList(),
        alarmsASecond);
  }

  void runOnReplicatedServers(int alarmsASecond) throws Exception {
    replicated =
        new ReplicatedServers(System.getProperty("java.class.path"), Duration.ofSeconds(3));
    replicated.start(cluster);
    run(
        List.of(
            Fault.PAUSE_NODE,
            Fault.KILL_ONE_OF_THREE_BROKERS,
            Fault.KILL_NODE,
            Fault.PROMOTE_STANDBY,
            Fault.KILL_NODE),
        alarmsASecond);
  }

  /** Between the faults, nurse call takes against one alarm; once, the routes are edited. */
  private void run(List<Fault> plan, int alarmsASecond) throws Exception {
    clock.start();
    ScheduledExecutorService pace = Executors.newSingleThreadScheduledExecutor();
    try (Monitors monitors =
        new Monitors(this, checker, Integer.MAX_VALUE / 2, seed, Duration.ofSeconds(6))) {
      var unused =
          pace.scheduleAtFixedRate(
              () -> monitors.allow(1), 0, 1_000_000 / alarmsASecond, TimeUnit.MICROSECONDS);
      GatewayUnderTest.editRoutes(routes);
      for (Fault fault : plan) {
        rejector.arm();
        Campaign.pause(2000 + random.nextInt(2000));
        inflict(fault);
      }
      faults.put("NAKs to monitors", monitors.refused());
    } finally {
      pace.shutdownNow();
    }
    checker.awaitDeliveries(0);
    PostgresLogin login = cluster.login();
    checker.compareWithLedger(
        DriverManager.getConnection(login.url(), login.user(), login.password()));
  }

  @Override
  public int port() {
    return cluster.nodes().get(connections.getAndIncrement() % cluster.nodes().size()).mllpPort();
  }

  @Override
  public long upNanos() {
    return clock.nanos();
  }

  @Override
  public boolean isSplit() {
    return split;
  }

  @Override
  public void close() throws IOException {
    cluster.close();
    if (replicated != null) {
      replicated.close();
    }
    receivers.close();
  }

  private void receive(String name, String message, Wire wire) throws IOException {
    if (rejector.rejects(name, message, wire, checker)) {
      return;
    }
    checker.accepted(name, message, upNanos());
    Receiver.ACCEPT.on(message, wire);
  }

  private void inflict(Fault fault) throws Exception {
    faults.merge(Words.of(fault), 1, Integer::sum);
    LocalNode node = cluster.nodes().get(random.nextInt(cluster.nodes().size()));
    int outage = OUTAGE_MILLIS + random.nextInt(3000);
    long repeats = checker.witnessedRepeats();
    clock.stop();
    switch (fault) {
      case KILL_NODE, STOP_NODE -> {
        node.process().signal(fault == Fault.KILL_NODE ? "KILL" : "TERM");
        node.process().awaitEnd(Duration.ofMinutes(1));
        node.start();
      }
      case PAUSE_NODE, STALL_NODE -> {
        node.process().signal("STOP");
        Campaign.pause(fault == Fault.PAUSE_NODE ? outage : outage - OUTAGE_MILLIS + 1000);
        node.process().signal("CONT");
      }
      case KILL_ONE_OF_THREE_BROKERS -> {
        split = true;
        replicated.killBroker(random.nextInt(3));
        Campaign.pause(outage);
      }
      case PROMOTE_STANDBY -> {
        split = true;
        replicated.crashPrimary();
        Campaign.pause(outage);
        replicated.promoteStandby();
      }
      case RESTART_BROKER -> {
        split = true;
        cluster.kafka().process().kill();
        Campaign.pause(outage - OUTAGE_MILLIS);
        cluster.kafka().start();
      }
      case HANG_LEDGER -> {
        split = true;
        Connection lock = Servers.lockLedger(cluster.login());
        try (lock) {
          Campaign.pause(outage);
        }
      }
      case RESTART_DATABASE -> {
        split = true;
        cluster.postgres().crash();
        Campaign.pause(random.nextInt(outage));
        cluster.postgres().start();
      }
      case KILL_NODE_WHILE_DATABASE_RESTARTS -> {
        split = true;
        cluster.postgres().crash();
        Campaign.pause(outage - 2000);
        node.process().kill();
        node.start();
        cluster.postgres().start();
      }
    }
    // Until every node is in, has caught up, and every shard is served.
    await()
        .pollInterval(Duration.ofMillis(300))
        .during(Duration.ofSeconds(1))
        .atMost(Duration.ofMinutes(3))
        .until(
            () ->
                cluster.nodes().stream()
                    .allMatch(
                        each ->
                            each.gauge("cluster_linked") == 1
                                && each.gauge("cluster_shards") == 8
                                && each.gauge("cluster_spooled") < 50));
    split = false;
    clock.start();
    mostRepeats.merge(fault, checker.witnessedRepeats() - repeats, Math::max);
  }
}
