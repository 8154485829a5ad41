package org.alarmgate.testing;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.Supplier;
import org.alarmgate.feed.Census;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.cluster.ClusterDatabase;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.alarmgate.server.local.LocalKafka;
import org.alarmgate.server.local.LocalPostgres;

/** One PostgreSQL and one Kafka broker for all tests, each started when it is first wanted. */
public final class Servers {
  private static LocalPostgres postgres;
  private static LocalKafka kafka;
  private static int databases;

  private Servers() {}

  public static void requirePostgres() {
    Shared.require(LocalPostgres.programs().isPresent(), "needs PostgreSQL's initdb and postgres");
  }

  /** An empty database. */
  public static synchronized PostgresLogin database() {
    requirePostgres();
    try {
      if (postgres == null) {
        postgres = closedAtExit(new LocalPostgres());
        postgres.start();
      }
      return postgres.create("test" + ++databases);
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Opens, again and again, a new and empty ledger in PostgreSQL. */
  public static Supplier<Ledger> ledger() {
    PostgresLogin login = database();
    try (ClusterDatabase commons = new ClusterDatabase(login, 1, new Census())) {
      commons.prepare();
    }
    return () -> Ledger.read(login);
  }

  public static synchronized LocalKafka kafka() throws IOException, InterruptedException {
    if (kafka == null) {
      kafka = closedAtExit(new LocalKafka(System.getProperty("java.class.path"), List.of()));
      kafka.start();
    }
    return kafka;
  }

  public static synchronized LocalPostgres postgres() {
    return requireNonNull(postgres);
  }

  /** Until the connection is closed, whatever touches an alarm in this database hangs. */
  public static Connection lockLedger(PostgresLogin login) throws SQLException {
    Connection connection =
        DriverManager.getConnection(login.url(), login.user(), login.password());
    connection.setAutoCommit(false);
    while (true) {
      try (Statement statement = connection.createStatement()) {
        statement.execute("LOCK TABLE alarm, report, outbox, receipt NOWAIT");
        return connection;
      } catch (SQLException e) {
        // lock_not_available. Waiting for it could deadlock with a node's transaction.
        if (!"55P03".equals(e.getSQLState())) {
          connection.close();
          throw e;
        }
        connection.rollback();
      }
    }
  }

  /** As {@code --set} takes them. */
  public static String[] settings(PostgresLogin login) {
    return new String[] {
      "postgres.url=" + login.url(),
      "postgres.user=" + login.user(),
      "postgres.password=" + login.password()
    };
  }

  private static <T extends AutoCloseable> T closedAtExit(T server) {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  try {
                    server.close();
                  } catch (Exception e) {
                    throw new IllegalStateException(e);
                  }
                }));
    return server;
  }
}
