package org.alarmgate.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.alarmgate.server.local.LocalCluster;
import org.alarmgate.server.local.LocalNode;

/**
 * Three nodes, a broker and a database: what a bed and an alarm cost each of them, and how long a
 * dead node's beds wait.
 */
public final class ClusterBench {
  private static final int ALARMED_BEDS = 100;
  private static final List<String> PARTS = List.of("nodes", "Kafka", "PostgreSQL");

  /** Cores by part, and bytes a second. */
  private record Use(List<Double> cores, double kafkaBytes, double ledgerBytes) {}

  private final WardLoad ward;
  private final LocalCluster cluster;
  private final PrintWriter out;
  private final int seconds;

  private ClusterBench(WardLoad ward, LocalCluster cluster, int seconds, PrintWriter out) {
    this.ward = ward;
    this.cluster = cluster;
    this.seconds = seconds;
    this.out = out;
  }

  /** {@code recipe} is given the URL of nurse call. */
  public static void run(
      Function<String, LocalCluster.Options> recipe,
      Patients patients,
      int beds,
      Duration time,
      int kills,
      PrintWriter out,
      Consumer<String> progress)
      throws IOException, InterruptedException {
    try (WardLoad ward = new WardLoad(patients);
        LocalCluster cluster = new LocalCluster(recipe.apply(ward.nurseCallUrl()))) {
      cluster.start(progress);
      ClusterBench bench = new ClusterBench(ward, cluster, (int) time.toSeconds(), out);
      bench.costs(beds);
      for (int kill = 0; kill < kills; kill++) {
        bench.failover(kill % cluster.nodes().size());
      }
    }
  }

  /** The beds stream alike with and without alarms, so the difference is the alarms'. */
  private void costs(int beds) throws IOException, InterruptedException {
    ward.connect(cluster.nodes().stream().map(LocalNode::mllpPort).toList());
    ward.admit(beds);
    var unusedWarmUp = ward.stream(2 * seconds);
    Use alarming = measure(true);
    Use quiet = measure(false);
    out.printf(
        Locale.ROOT,
        "%,d beds, no alarms: %s; %.1f MB/s into Kafka%n",
        beds,
        cores(quiet.cores()::get),
        quiet.kafkaBytes() / 1e6);
    out.printf(
        Locale.ROOT,
        "each alarm a second: %s; %.0f kB an alarm in PostgreSQL%n",
        cores(
            part ->
                (alarming.cores().get(part) - quiet.cores().get(part)) / WardLoad.ALARMS_A_SECOND),
        alarming.ledgerBytes() / WardLoad.ALARMS_A_SECOND / 1e3);
  }

  private Use measure(boolean alarming) throws IOException, InterruptedException {
    List<Duration> cpu = cpu();
    long kafka = cluster.kafka().bytes();
    long ledger = cluster.postgres().bytes(cluster.login());
    List<WardLoad.Arrived> alarms = ward.stream(seconds, alarming);
    List<Duration> after = cpu();
    Use use =
        new Use(
            IntStream.range(0, PARTS.size())
                .mapToObj(part -> after.get(part).minus(cpu.get(part)).toMillis() / 1e3 / seconds)
                .toList(),
            (cluster.kafka().bytes() - kafka) / (double) seconds,
            (cluster.postgres().bytes(cluster.login()) - ledger) / (double) seconds);
    if (alarming) {
      out.println(
          "ten alarms a second: "
              + WardBench.spread(WardLoad.latencies(alarms))
              + ", "
              + WardBench.scored(alarms));
    }
    return use;
  }

  /**
   * From kill -9, with the ward streaming on to the other two, until the last of 100 beds' alarms
   * is at nurse call.
   */
  private void failover(int index) throws IOException, InterruptedException {
    LocalNode target = cluster.nodes().get(index);
    ward.connect(
        cluster.nodes().stream()
            .filter(node -> !node.equals(target))
            .map(LocalNode::mllpPort)
            .toList());
    var unusedBefore = ward.stream(5);
    double shards = target.gauge("cluster_shards");
    long killed = System.nanoTime();
    target.process().kill();
    ward.raiseAll(ALARMED_BEDS, killed);
    List<WardLoad.Arrived> alarms = new ArrayList<>(ward.stream(10));
    alarms.addAll(ward.await(ALARMED_BEDS));
    List<WardLoad.Arrived> later = ward.stream(5);
    out.printf(
        Locale.ROOT,
        "kill node %d with %.0f shards: longest wait %.1f s; then %s%n",
        index + 1,
        shards,
        WardLoad.latencies(alarms).getMaxValue() / 1e9,
        WardBench.scored(later));
    target.start();
    cluster.awaitReady();
  }

  private List<Duration> cpu() {
    return List.of(
        cluster.nodes().stream()
            .map(node -> node.process().cpu())
            .reduce(Duration.ZERO, Duration::plus),
        cluster.kafka().process().cpu(),
        cluster.postgres().process().cpu());
  }

  private static String cores(IntToDoubleFunction ofPart) {
    return IntStream.range(0, PARTS.size())
        .mapToObj(
            part ->
                String.format(Locale.ROOT, "%s %.3f", PARTS.get(part), ofPart.applyAsDouble(part)))
        .collect(Collectors.joining(", ", "", " cores"));
  }
}
