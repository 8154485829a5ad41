package org.alarmgate.simulator;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.encode.Acks;
import org.alarmgate.mllp.Frame;
import org.alarmgate.mllp.MllpServer;

/** A nurse call system for demos and tests: it acknowledges HL7 on a free loopback port. */
public final class StandInNurseCall implements AutoCloseable {
  private final Acks acks;
  private final Consumer<Message> receiver;
  private final MllpServer server;

  /** {@code receiver} sees each message before its ACK, on a network thread. */
  public StandInNurseCall(Clock clock, Consumer<Message> receiver) throws IOException {
    this.acks = new Acks(clock);
    this.receiver = receiver;
    this.server =
        new MllpServer(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            (frame, peer) -> CompletableFuture.completedFuture(reply(frame)));
  }

  private Optional<byte[]> reply(Frame frame) {
    if (frame.state() != Frame.State.COMPLETE) {
      return Optional.empty();
    }
    try {
      Message message = Message.parse(frame.bytes());
      receiver.accept(message);
      return acks.accept(message);
    } catch (MalformedException e) {
      return Optional.of(acks.refuse(e.fault()));
    }
  }

  public int port() {
    return server.port();
  }

  /** The value for {@code nurse-call.url}. */
  public String url() {
    return "mllp://127.0.0.1:" + port();
  }

  @Override
  public void close() {
    server.close();
  }
}
