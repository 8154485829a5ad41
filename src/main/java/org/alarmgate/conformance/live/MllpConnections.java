package org.alarmgate.conformance.live;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.check.Splitter;
import org.jspecify.annotations.Nullable;

/** The MLLP connections of one run. What happens on them comes to one thread, in order. */
final class MllpConnections implements AutoCloseable {
  private static final int MAX_LINES = 256;

  /** With this many events unread, the readers wait, and so do the senders. */
  private static final int MAX_EVENTS = 64;

  /** After this long a frame that lacks its last byte, or has no frame at all, is reported. */
  private static final int QUIET_MILLIS = 2000;

  /** One connection. */
  static final class Connection {
    final String name;
    final boolean incoming;
    private final SocketChannel channel;
    private long messages;

    private Connection(String name, boolean incoming, SocketChannel channel) {
      this.name = name;
      this.incoming = incoming;
      this.channel = channel;
    }

    /** The place of the next message read from it. */
    Place nextPlace() {
      return Place.of(name, ++messages);
    }

    boolean isOpen() {
      return channel.isOpen();
    }

    void send(byte[] message) {
      write(frame(message));
    }

    /** A failure closes the line, which its reader then reports. */
    void write(byte[] bytes) {
      try {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        while (buffer.hasRemaining()) {
          channel.write(buffer);
        }
      } catch (IOException e) {
        close();
      }
    }

    void close() {
      quietly(channel);
    }
  }

  /** Something read from a line, or with no piece its end. */
  record Event(Connection line, Optional<Splitter.Piece> piece) {}

  private final BlockingQueue<Event> events = new ArrayBlockingQueue<>(MAX_EVENTS);
  private final Set<Connection> lines = ConcurrentHashMap.newKeySet();
  private final AtomicInteger accepted = new AtomicInteger();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          job -> {
            Thread thread = new Thread(job, "conformance-line");
            thread.setDaemon(true);
            return thread;
          });
  private @Nullable ServerSocketChannel server;

  static byte[] frame(byte[] message) {
    return ByteBuffer.allocate(message.length + 3)
        .put((byte) 0x0B)
        .put(message)
        .put((byte) 0x1C)
        .put((byte) 0x0D)
        .array();
  }

  /** Gives the URL at which it listens. */
  String listen(InetSocketAddress address) {
    try {
      ServerSocketChannel opened = ServerSocketChannel.open();
      server = opened;
      opened.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(address);
      threads.execute(() -> accept(opened));
      return "mllp://" + address.getHostString() + ":" + opened.socket().getLocalPort();
    } catch (IOException e) {
      throw new BadInputException(
          "cannot listen on "
              + address.getHostString()
              + ":"
              + address.getPort()
              + " ("
              + e.getMessage()
              + ")",
          e);
    }
  }

  /** How many connections have come in so far. */
  int connections() {
    return accepted.get();
  }

  Connection connect(URI url, Duration timeout) throws IOException {
    SocketChannel channel = SocketChannel.open();
    try {
      channel
          .socket()
          .connect(new InetSocketAddress(url.getHost(), url.getPort()), (int) timeout.toMillis());
      return open(
          new Connection("replies from " + url.getHost() + ":" + url.getPort(), false, channel));
    } catch (IOException e) {
      quietly(channel);
      throw e;
    }
  }

  /** The first connection of a run, without which there is nothing to test. */
  Connection require(URI url, Duration timeout) {
    try {
      return connect(url, timeout);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot connect to " + url.getHost() + ":" + url.getPort() + " (" + e.getMessage() + ")",
          e);
    }
  }

  /** Empty once the deadline has passed, even under a flood. */
  Optional<Event> next(Deadline deadline) throws InterruptedException {
    return deadline.isOver()
        ? Optional.empty()
        : Optional.ofNullable(events.poll(deadline.nanosLeft(), TimeUnit.NANOSECONDS));
  }

  @Override
  public void close() {
    if (server != null) {
      quietly(server);
    }
    lines.forEach(Connection::close);
    threads.shutdownNow();
  }

  private void accept(ServerSocketChannel from) {
    while (from.isOpen()) {
      try {
        SocketChannel channel = from.accept();
        if (lines.size() >= MAX_LINES) {
          quietly(channel);
        } else {
          open(new Connection("connection " + accepted.incrementAndGet(), true, channel));
        }
      } catch (IOException | java.util.concurrent.RejectedExecutionException e) {
        // Either that connection is gone already, or the run is over and the loop ends.
      }
    }
  }

  private Connection open(Connection line) throws IOException {
    line.channel.socket().setTcpNoDelay(true);
    line.channel.socket().setSoTimeout(QUIET_MILLIS);
    lines.add(line);
    threads.execute(() -> read(line));
    return line;
  }

  private void read(Connection line) {
    try {
      try {
        Splitter splitter = new Splitter(line.channel.socket().getInputStream(), true);
        for (var piece = splitter.next(); piece.isPresent(); piece = splitter.next()) {
          events.put(new Event(line, piece));
        }
      } catch (IOException e) {
        // A reset is an end like any other.
      }
      // The taker closes it, after answering what came before: the peer may still be reading.
      events.put(new Event(line, Optional.empty()));
      lines.remove(line);
    } catch (InterruptedException e) {
      line.close();
    }
  }

  private static void quietly(java.io.Closeable socket) {
    try {
      socket.close();
    } catch (IOException e) {
      // There is nothing left to lose on it.
    }
  }
}
