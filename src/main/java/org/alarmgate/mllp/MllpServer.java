package org.alarmgate.mllp;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.alarmgate.support.Threads;

/**
 * An MLLP listener. A sender need not wait for replies: every frame is handed on, and the replies
 * go back in the order of the frames.
 */
public final class MllpServer implements AutoCloseable {

  /** Takes the frames of every connection. */
  @FunctionalInterface
  public interface Handler {
    /**
     * Called on a network thread, in the connection's order, so it must not block. Flawed frames
     * come here too.
     *
     * @return the reply, unframed, if there is to be one
     */
    CompletableFuture<Optional<byte[]>> handle(Frame frame, InetSocketAddress peer);
  }

  private final EventLoopGroup threads;
  private final ChannelGroup connections;
  private final Channel listener;

  /** For anyone, without TLS. */
  public MllpServer(InetSocketAddress address, Handler handler) throws IOException {
    this(address, ListenerLimits.OPEN, handler, () -> {}, Threads.PLAIN);
  }

  /**
   * Listens at once. Port 0 takes a free port. {@code atLimit} hears of each connection too many.
   */
  public MllpServer(
      InetSocketAddress address,
      ListenerLimits limits,
      Handler handler,
      Runnable atLimit,
      Threads source)
      throws IOException {
    AtomicLong room = new AtomicLong(limits.maxBufferedBytes());
    DisconnectLog disconnects = new DisconnectLog();
    EventLoopGroup loops =
        new NioEventLoopGroup(
            Math.max(2, Runtime.getRuntime().availableProcessors()),
            (ThreadFactory)
                task -> {
                  Thread thread = source.named("mllp").newThread(task);
                  // A program that only starts a listener must not end.
                  thread.setDaemon(false);
                  return thread;
                });
    ChannelGroup open = new DefaultChannelGroup(loops.next());
    ConnectionLimit limit = new ConnectionLimit(open, limits, disconnects, atLimit);
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channel(NioServerSocketChannel.class)
            .option(ChannelOption.SO_REUSEADDR, true)
            .option(ChannelOption.SO_BACKLOG, 4096)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
            // One read a turn, so that a waveform flood cannot keep a thread from an alarm (S7).
            .childOption(
                ChannelOption.RCVBUF_ALLOCATOR,
                new AdaptiveRecvByteBufAllocator().maxMessagesPerRead(1))
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    InetSocketAddress peer = channel.remoteAddress();
                    if (!limits.allowed().test(peer.getAddress())) {
                      disconnects.of(peer, "it is not in mllp.allow");
                      var unused = channel.close();
                      return;
                    }
                    if (!limit.admit(channel)) {
                      return;
                    }
                    limits
                        .tls()
                        .ifPresent(
                            tls ->
                                channel
                                    .pipeline()
                                    .addLast(TlsHandlers.server(tls, limits.mutual())));
                    FrameDecoder decoder = new FrameDecoder(Frame.MAX_BYTES, room);
                    channel
                        .pipeline()
                        .addLast(
                            new IdleTimeoutHandler(limits.frameTimeout(), decoder, disconnects),
                            decoder,
                            new ReceivingHandler(handler, peer, disconnects));
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    this.threads = loops;
    this.connections = open;
    this.listener = bound.channel();
    if (!bound.isSuccess()) {
      loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
      throw new IOException(
          "cannot listen on "
              + address.getHostString()
              + ":"
              + address.getPort()
              + " ("
              + bound.cause().getMessage()
              + ")",
          bound.cause());
    }
  }

  public int port() {
    return ((InetSocketAddress) listener.localAddress()).getPort();
  }

  /**
   * Sends a message of our own to a peer, after the replies that it is owed. False if it has gone.
   */
  public boolean push(InetSocketAddress peer, byte[] message) {
    Optional<Channel> open =
        connections.stream()
            .filter(channel -> channel.isActive() && peer.equals(channel.remoteAddress()))
            .findFirst();
    open.ifPresent(channel -> channel.pipeline().fireUserEventTriggered(message));
    return open.isPresent();
  }

  /** Stops reading, sends the replies that are still owed, and closes. */
  @Override
  public void close() {
    listener.close().awaitUninterruptibly();
    connections.forEach(
        channel -> channel.pipeline().fireUserEventTriggered(ReceivingHandler.FINISH));
    connections.newCloseFuture().awaitUninterruptibly(3, TimeUnit.SECONDS);
    threads.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
  }
}
