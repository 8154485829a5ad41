package org.alarmgate.ledger.sql;

import static org.awaitility.Awaitility.await;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.alarmgate.testing.Servers;
import org.junit.jupiter.api.Test;

class PostgresTest {
  @Test
  void firstHostThatTakesNoConnectionsLeavesTimeForTheSecond() throws Exception {
    PostgresLogin live = Servers.database();
    List<SocketChannel> backlog = new ArrayList<>();
    // With its backlog full, a socket drops each new connection as a dead machine does.
    try (ServerSocket dead = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      while (backlog.size() < 4) {
        SocketChannel waiting = SocketChannel.open();
        backlog.add(waiting);
        waiting.configureBlocking(false);
        waiting.connect(dead.getLocalSocketAddress());
      }
      String url = live.url().replace("://", "://127.0.0.1:" + dead.getLocalPort() + ",");

      // The pool gives up after 1.5 s, and the driver's own limit for a host is 10 s.
      try (Postgres database =
          new Postgres(
              new PostgresLogin(url, live.user(), live.password()), 1, Duration.ofSeconds(5))) {
        await()
            .atMost(Duration.ofSeconds(8))
            .ignoreExceptions()
            .until(() -> database.transaction(() -> true));
      }
    } finally {
      for (SocketChannel each : backlog) {
        each.close();
      }
    }
  }
}
