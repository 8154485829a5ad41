package org.alarmgate.testing;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A nurse call system on plain sockets, whose answers a test scripts. */
public final class Receiver implements AutoCloseable {
  /** What to do on getting a message. */
  @FunctionalInterface
  public interface Behaviour {
    void on(String message, Wire wire) throws IOException;
  }

  public static final Behaviour ACCEPT =
      (message, wire) -> wire.write(Wire.framed(ack("CA", message)));
  public static final Behaviour SILENCE = (message, wire) -> {};

  private final ServerSocket server;
  private final List<String> received = new CopyOnWriteArrayList<>();
  private final List<Wire> connections = new CopyOnWriteArrayList<>();
  private volatile Behaviour behaviour = ACCEPT;

  public Receiver() {
    this(0);
  }

  public Receiver(int port) {
    this(listen(port));
  }

  public Receiver(ServerSocket server) {
    this.server = server;
    daemon(this::accept);
  }

  private static ServerSocket listen(int port) {
    try {
      return new ServerSocket(port, 50, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** For a run too long to keep its messages. */
  public void forget() {
    received.clear();
  }

  public static String ack(String code, String message) {
    return "MSH|^~\\&|NURSECALL||||20260301080000||ACK^R40|A1|P|2.6\rMSA|"
        + code
        + "|"
        + Hl7.field(message, "MSH", 10)
        + "\r";
  }

  public void behave(Behaviour next) {
    behaviour = next;
  }

  public int port() {
    return server.getLocalPort();
  }

  public String url() {
    return "mllp://127.0.0.1:" + port();
  }

  public List<String> received() {
    return List.copyOf(received);
  }

  public int connectionCount() {
    return connections.size();
  }

  /** Waits until at least {@code count} messages have come. */
  public List<String> awaitMessages(int count) {
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(60))
        .until(() -> received.size() >= count);
    return received();
  }

  @Override
  public void close() throws IOException {
    server.close();
    for (Wire wire : connections) {
      wire.close();
    }
  }

  private void accept() throws IOException {
    while (!server.isClosed()) {
      Wire wire = new Wire(server.accept()).waiting(Duration.ZERO);
      connections.add(wire);
      daemon(
          () -> {
            while (!server.isClosed()) {
              String message = wire.read();
              Behaviour now = behaviour;
              received.add(message);
              now.on(message, wire);
            }
          });
    }
  }

  private interface Job {
    void run() throws IOException;
  }

  private static void daemon(Job job) {
    Thread thread =
        new Thread(
            () -> {
              try {
                job.run();
              } catch (IOException closed) {
                // The test or the peer has closed the socket, which ends this thread's job.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
