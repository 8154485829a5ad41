package org.alarmgate.mllp;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import jdk.net.ExtendedSocketOptions;
import org.alarmgate.support.Threads;

/**
 * Connects out to monitors or their gateways, takes their messages as a listener would, and
 * connects again when one is lost.
 */
public final class MllpConnector implements AutoCloseable {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration RETRY = Duration.ofSeconds(1);

  /**
   * What is said to each peer.
   *
   * @param query gives the messages for a new connection
   * @param keepAlive gives those that are sent each {@code keepAliveEvery}
   * @param silence after which a connection is given up; zero for never
   */
  public record Options(
      Supplier<List<byte[]>> query,
      Supplier<List<byte[]>> keepAlive,
      Duration keepAliveEvery,
      Duration silence,
      Optional<SSLContext> tls) {}

  /** Hears how each peer is. It must not block. */
  public interface Listener {
    /**
     * The peer has sent its first message, or has kept a connection for longer than any silence
     * that is allowed.
     */
    void up(URI url);

    /** Is called again after each try that fails. */
    void down(URI url, String why);
  }

  /** Takes a frame, as {@link MllpServer.Handler} does. */
  @FunctionalInterface
  public interface Handler {
    CompletableFuture<Optional<byte[]>> handle(Frame frame, Peer peer);
  }

  private final Options options;
  private final Handler handler;
  private final Listener listener;
  private final EventLoopGroup loops;
  private final ChannelGroup open;

  /** Names are resolved on these, so that a slow name server stalls no connection that is up. */
  private final ScheduledExecutorService connecting;

  private volatile boolean closed;

  /** Begins at once, and never fails for a peer that is away. */
  public MllpConnector(
      List<URI> urls, Options options, Handler handler, Listener listener, Threads threads) {
    this.options = options;
    this.handler = handler;
    this.listener = listener;
    loops =
        new NioEventLoopGroup(
            Math.min(urls.size(), Runtime.getRuntime().availableProcessors()),
            threads.named("mllp-connect"));
    open = new DefaultChannelGroup(loops.next(), true);
    connecting =
        new ScheduledThreadPoolExecutor(
            Math.min(urls.size(), 4),
            threads.named("mllp-resolve"),
            new ThreadPoolExecutor.DiscardPolicy());
    urls.forEach(url -> connecting.execute(() -> connect(url)));
  }

  /** Sends the replies that are still owed, and closes. */
  @Override
  public void close() {
    closed = true;
    connecting.shutdownNow();
    open.forEach(channel -> channel.pipeline().fireUserEventTriggered(ReceivingHandler.FINISH));
    open.newCloseFuture().awaitUninterruptibly(3, TimeUnit.SECONDS);
    loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  private void connect(URI url) {
    InetSocketAddress address = new InetSocketAddress(url.getHost(), url.getPort());
    if (address.isUnresolved()) {
      retry(url, "unknown host");
      return;
    }
    var unused =
        new Bootstrap()
            .group(loops)
            .channel(NioSocketChannel.class)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int) CONNECT_TIMEOUT.toMillis())
            .option(ChannelOption.TCP_NODELAY, true)
            .option(ChannelOption.SO_KEEPALIVE, true)
            .option(ChannelOption.ALLOW_HALF_CLOSURE, true)
            // A peer that is switched off closes nothing. With these, that shows within 20 s.
            .option(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE), 5)
            .option(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL), 5)
            .option(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT), 3)
            .handler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    if (url.getScheme().equals("mllps")) {
                      channel
                          .pipeline()
                          .addLast(
                              TlsHandlers.client(
                                  options.tls(), url.getHost(), url.getPort(), CONNECT_TIMEOUT));
                    }
                    Peer peer =
                        new Peer(
                            address.getAddress().getHostAddress(),
                            address.getPort(),
                            message -> {
                              channel.pipeline().fireUserEventTriggered(message);
                              return channel.isActive();
                            });
                    channel
                        .pipeline()
                        .addLast(
                            new IdleStateHandler(
                                options.silence().toMillis(), 0, 0, TimeUnit.MILLISECONDS),
                            new FrameDecoder(Frame.MAX_BYTES),
                            new Session(url),
                            new ReceivingHandler(
                                (frame, from) -> handler.handle(frame, peer),
                                address,
                                new DisconnectLog()));
                  }
                })
            .connect(address)
            .addListener(
                done -> {
                  if (!done.isSuccess()) {
                    retry(url, String.valueOf(done.cause().getMessage()).replaceFirst(":.*", ""));
                  }
                });
  }

  private void retry(URI url, String why) {
    if (!closed) {
      listener.down(url, why);
      var unused = connecting.schedule(() -> connect(url), RETRY.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  /** Our side of one connection. Runs on its event loop only. */
  private final class Session extends ChannelInboundHandlerAdapter {
    private final URI url;
    private final List<Future<?>> timers = new ArrayList<>();
    private String why = "it closed the connection";
    private boolean isUp;

    Session(URI url) {
      this.url = url;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      open.add(context.channel());
      send(context, options.query());
      long every = options.keepAliveEvery().toMillis();
      timers.add(
          context
              .executor()
              .scheduleAtFixedRate(
                  () -> send(context, options.keepAlive()), every, every, TimeUnit.MILLISECONDS));
      // One that takes the connection only to close it is not back.
      timers.add(
          context
              .executor()
              .schedule(
                  this::markUp,
                  options.silence().plus(CONNECT_TIMEOUT).plus(RETRY).toMillis(),
                  TimeUnit.MILLISECONDS));
      context.fireChannelActive();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object frame) {
      markUp();
      context.fireChannelRead(frame);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
      if (event instanceof IdleStateEvent) {
        why = "it sent nothing for " + options.silence().toSeconds() + " s";
        var unused = context.close();
      } else {
        context.fireUserEventTriggered(event);
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      timers.forEach(timer -> timer.cancel(false));
      retry(url, why);
      context.fireChannelInactive();
    }

    private void markUp() {
      if (!isUp) {
        isUp = true;
        listener.up(url);
      }
    }

    private static void send(ChannelHandlerContext context, Supplier<List<byte[]>> messages) {
      if (context.channel().isWritable()) {
        messages
            .get()
            .forEach(
                message -> {
                  var unused =
                      context.writeAndFlush(
                          Unpooled.wrappedBuffer(Frame.wrap(message)), context.voidPromise());
                });
      }
    }
  }
}
