package org.alarmgate.camel;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import org.alarmgate.mllp.Frame;
import org.alarmgate.mllp.MllpServer;
import org.jspecify.annotations.Nullable;

/** The MLLP sockets of a component, which outlive their routes during a reload. Thread-safe. */
final class Listeners {
  /** Opens a socket. */
  @FunctionalInterface
  interface Opener {
    MllpServer open(MllpServer.Handler handler) throws IOException;
  }

  /** One socket. While it has no route, its frames wait unanswered. */
  static final class Socket implements MllpServer.Handler {
    private static final long ANSWER_SECONDS = 3;

    private final String options;
    private final int port;
    private final Deque<Consumer<MllpServer.Handler>> waiting = new ArrayDeque<>();
    private final Map<Object, CompletableFuture<?>> inRoute = new ConcurrentHashMap<>();

    /** Read while a frame is handed to the route, and written when the route changes. */
    private final ReadWriteLock lock = new ReentrantReadWriteLock();

    private MllpServer.@Nullable Handler route;
    private volatile @Nullable MllpServer server;

    private Socket(String options, int port) {
      this.options = options;
      this.port = port;
    }

    MllpServer server() {
      return requireNonNull(server);
    }

    @Override
    public CompletableFuture<Optional<byte[]>> handle(Frame frame, InetSocketAddress peer) {
      lock.readLock().lock();
      try {
        if (route != null) {
          return pass(route, frame, peer);
        }
        CompletableFuture<CompletableFuture<Optional<byte[]>>> handled = new CompletableFuture<>();
        synchronized (waiting) {
          waiting.add(next -> handled.complete(pass(next, frame, peer)));
        }
        return handled.thenCompose(reply -> reply);
      } finally {
        lock.readLock().unlock();
      }
    }

    /** Hands over the frames that wait, in order, and then all that come. */
    void attach(MllpServer.Handler next) {
      lock.writeLock().lock();
      try {
        while (!waiting.isEmpty()) {
          waiting.remove().accept(next);
        }
        route = next;
      } finally {
        lock.writeLock().unlock();
      }
    }

    /** Returns once the route has answered what it has, since Camel stops its steps next. */
    private void detach() {
      lock.writeLock().lock();
      try {
        route = null;
      } finally {
        lock.writeLock().unlock();
      }
      CompletableFuture.allOf(inRoute.values().toArray(CompletableFuture<?>[]::new))
          .handle((done, failure) -> true)
          .completeOnTimeout(false, ANSWER_SECONDS, TimeUnit.SECONDS)
          .join();
    }

    private CompletableFuture<Optional<byte[]>> pass(
        MllpServer.Handler to, Frame frame, InetSocketAddress peer) {
      CompletableFuture<Optional<byte[]>> reply = to.handle(frame, peer);
      if (!reply.isDone()) {
        Object key = new Object();
        inRoute.put(key, reply);
        var unused = reply.whenComplete((bytes, failure) -> inRoute.remove(key));
      }
      return reply;
    }

    /** What waits for a route gets no ACK, so its monitor sends it again. */
    private void closeDetached() {
      attach((frame, peer) -> CompletableFuture.failedFuture(new ClosedChannelException()));
      server().close();
    }
  }

  private final List<Socket> kept = new ArrayList<>();
  private boolean keeping;

  /** The socket that was kept with the same {@code options}, or else a new one. */
  synchronized Socket open(String options, int port, Opener opener) throws IOException {
    for (Socket socket : List.copyOf(kept)) {
      if (socket.port == port) {
        kept.remove(socket);
        if (socket.options.equals(options)) {
          return socket;
        }
        socket.closeDetached();
      }
    }
    Socket socket = new Socket(options, port);
    socket.server = opener.open(socket);
    return socket;
  }

  synchronized void release(Socket socket) {
    if (keeping) {
      socket.detach();
      kept.add(socket);
    } else {
      socket.server().close();
    }
  }

  /** While true, a socket that is released stays open for the next route. */
  synchronized void setKeeping(boolean now) {
    keeping = now;
    kept.forEach(Socket::closeDetached);
    kept.clear();
  }
}
