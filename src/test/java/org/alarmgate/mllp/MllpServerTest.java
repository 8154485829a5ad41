package org.alarmgate.mllp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.EOFException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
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
                });
        Wire silent = new Wire(server.port());
        Wire stalled = new Wire(server.port())) {
      stalled.write("\u000bMSH|half");

      assertThatThrownBy(stalled::read).isInstanceOf(EOFException.class);
      assertThat(seen.take()).isEqualTo(Frame.State.CUT_OFF);
      assertThat(silent.send("MSH|whole")).isEqualTo("MSH|whole");
    }
  }
}
