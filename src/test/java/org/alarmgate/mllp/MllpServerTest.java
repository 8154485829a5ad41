package org.alarmgate.mllp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.alarmgate.support.Threads;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;

class MllpServerTest {
  @Test
  void halfSentFrameCostsItsConnectionAndSilenceBetweenFramesDoesNot() throws Exception {
    BlockingQueue<Frame.State> seen = new LinkedBlockingQueue<>();
    ListenerLimits impatient =
        new ListenerLimits(
            Optional.empty(), false, peer -> true, 10, Duration.ofMillis(200), 1 << 20);
    try (MllpServer server =
            new MllpServer(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                impatient,
                (frame, peer) -> {
                  seen.add(frame.state());
                  return CompletableFuture.completedFuture(
                      Optional.of(frame.bytes())
                          .filter(bytes -> frame.state() == Frame.State.COMPLETE));
                },
                () -> {},
                Threads.PLAIN);
        Wire silent = new Wire(server.port());
        Wire stalled = new Wire(server.port())) {
      stalled.write("\u000bMSH|half");

      assertThatThrownBy(stalled::read).isInstanceOf(EOFException.class);
      assertThat(seen.take()).isEqualTo(Frame.State.CUT_OFF);
      assertThat(silent.send("MSH|whole")).isEqualTo("MSH|whole");
    }
  }

  @Test
  void s9_atTheLimitAnIdleConnectionMakesRoomForAMonitorAndThatIsReported() throws IOException {
    AtomicInteger reports = new AtomicInteger();
    try (MllpServer server =
            new MllpServer(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                new ListenerLimits(
                    Optional.empty(), false, peer -> true, 2, Duration.ofMinutes(1), 1 << 20),
                (frame, peer) -> CompletableFuture.completedFuture(Optional.of(frame.bytes())),
                reports::incrementAndGet,
                Threads.PLAIN);
        Wire working = new Wire(server.port())) {
      working.send("first");
      try (Wire idle = new Wire(server.port());
          Wire other = new Wire(server.port())) {
        await().until(() -> reports.get() == 1);
        try (Wire monitor = new Wire(server.port())) {
          assertThat(List.of(monitor.send("alarm"), working.send("more")))
              .containsExactly("alarm", "more");
        }
        assertThatThrownBy(idle::read).isInstanceOf(EOFException.class);
        assertThatThrownBy(other::read).isInstanceOf(EOFException.class);
      }
    }
  }
}
