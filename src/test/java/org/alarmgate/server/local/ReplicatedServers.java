package org.alarmgate.server.local;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.apache.kafka.common.Uuid;

/** Three Kafka brokers, and PostgreSQL with a synchronous standby, on loopback. */
public final class ReplicatedServers implements AutoCloseable {
  private final List<LocalKafka> brokers = new ArrayList<>();
  private final LocalPostgres primary = new LocalPostgres();
  private final LocalPostgres standby = new LocalPostgres(Optional.of(primary));

  public ReplicatedServers(String classPath, Duration brokerSession) throws IOException {
    Uuid cluster = Uuid.randomUuid();
    List<Integer> controllers =
        List.of(TempResources.port(), TempResources.port(), TempResources.port());
    for (int index = 0; index < controllers.size(); index++) {
      brokers.add(
          new LocalKafka(
              classPath,
              List.of("broker.session.timeout.ms=" + brokerSession.toMillis()),
              cluster,
              controllers,
              index));
    }
  }

  /** Starts the servers, and then the cluster's nodes on them. */
  public void start(LocalCluster cluster) throws Exception {
    primary.start();
    PostgresLogin login = primary.create("alarmgate");
    standby.start();
    execute(primary, "ALTER SYSTEM SET synchronous_standby_names = '*'");
    execute(primary, "SELECT pg_reload_conf()");
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> execute(primary, "SELECT 1 FROM pg_stat_replication WHERE sync_state = 'sync'"));
    cluster.startNodes(
        startBrokers(),
        new PostgresLogin(
            "jdbc:postgresql://127.0.0.1:"
                + primary.port()
                + ",127.0.0.1:"
                + standby.port()
                + "/alarmgate?targetServerType=primary",
            login.user(),
            login.password()));
  }

  /** Gives their addresses, for {@code kafka.brokers}. */
  public String startBrokers() throws Exception {
    // None takes connections before a majority is up.
    ExecutorService starters = Executors.newFixedThreadPool(brokers.size());
    for (Future<Boolean> started :
        starters.invokeAll(
            brokers.stream()
                .<Callable<Boolean>>map(
                    broker ->
                        () -> {
                          broker.start();
                          return true;
                        })
                .toList())) {
      started.get();
    }
    starters.shutdown();
    return brokers.stream().map(LocalKafka::address).collect(Collectors.joining(","));
  }

  /** It stays dead. */
  public void killBroker(int index) {
    brokers.get(index).process().kill();
  }

  public void crashPrimary() throws IOException {
    primary.crash();
  }

  public void promoteStandby() throws SQLException {
    execute(standby, "SELECT pg_promote()");
  }

  @Override
  public void close() throws IOException {
    for (LocalKafka broker : brokers) {
      broker.close();
    }
    primary.close();
    standby.close();
  }

  /** Whether it gave a row. */
  private static boolean execute(LocalPostgres server, String sql) throws SQLException {
    try (Connection connection = server.connect();
        Statement statement = connection.createStatement()) {
      return statement.execute(sql) && statement.getResultSet().next();
    }
  }
}
