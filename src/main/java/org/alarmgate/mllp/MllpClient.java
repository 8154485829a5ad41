package org.alarmgate.mllp;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Segment;
import org.jspecify.annotations.Nullable;

/**
 * Sends one message at a time over a lasting connection, which it opens when needed. Only the
 * receiver's positive ACK with the message's own id counts as sent.
 */
public final class MllpClient implements AutoCloseable {
  private static final EventLoopGroup THREAD =
      new NioEventLoopGroup(1, new DefaultThreadFactory("mllp-out", true));
  private static final int MAX_REPLY_BYTES = 1 << 20;
  private static final int MAX_UNREAD_REPLIES = 64;

  private final String host;
  private final int port;
  private final boolean tls;
  private final Duration timeout;
  private volatile @Nullable Connection link;

  /** The {@code timeout} bounds connecting, and then the wait for each ACK. */
  public MllpClient(String host, int port, Duration timeout) {
    this(host, port, false, timeout);
  }

  /**
   * For {@code mllp://}, or {@code mllps://} with Java's default TLS context and the host's name
   * verified.
   */
  public MllpClient(URI url, Duration timeout) {
    this(url.getHost(), url.getPort(), url.getScheme().equals("mllps"), timeout);
  }

  private MllpClient(String host, int port, boolean tls, Duration timeout) {
    this.tls = tls;
    this.host = host;
    this.port = port;
    this.timeout = timeout;
  }

  /** Returns once the receiver has accepted the message. An interrupt ends the wait. */
  public synchronized void send(byte[] message) throws DeliveryException {
    Optional<String> id = controlId(message);
    try {
      Connection kept = link;
      // A late second ACK of the last message would pass for this one's if they share an id.
      if (kept != null
          && kept.channel.isActive()
          && (!kept.used || (id.isPresent() && !id.equals(kept.lastId)))
          && kept.exchange(message, id)) {
        return;
      }
      // A kept connection may have been closed at the far end just now, so try a new one at once.
      close();
      Connection fresh = connect();
      link = fresh;
      if (!fresh.exchange(message, id)) {
        throw new DeliveryException(
            Failure.UNANSWERED, this + " closed the connection without an ACK");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      close();
      throw new DeliveryException(Failure.UNANSWERED, "stopped while waiting for " + this);
    }
  }

  /** Opens the connection unless it is open, to learn whether the receiver is there. */
  public synchronized void probe() throws DeliveryException, InterruptedException {
    Connection kept = link;
    if (kept == null || !kept.channel.isActive()) {
      link = connect();
    }
  }

  /** Drops the connection; the next message opens another. */
  @Override
  public void close() {
    Connection open = link;
    link = null;
    if (open != null) {
      var unused = open.channel.close();
    }
  }

  @Override
  public String toString() {
    return (tls ? "mllps://" : "mllp://") + host + ":" + port;
  }

  private Connection connect() throws DeliveryException, InterruptedException {
    BlockingQueue<Optional<Frame>> replies = new LinkedBlockingQueue<>();
    Optional<SslHandler> secure =
        tls ? Optional.of(TlsHandlers.client(host, port, timeout)) : Optional.empty();
    ChannelFuture connected =
        new Bootstrap()
            .group(THREAD)
            .channel(NioSocketChannel.class)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int) timeout.toMillis())
            .option(ChannelOption.TCP_NODELAY, true)
            .option(ChannelOption.SO_KEEPALIVE, true)
            .handler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    secure.ifPresent(channel.pipeline()::addLast);
                    channel
                        .pipeline()
                        .addLast(new FrameDecoder(MAX_REPLY_BYTES), new Replies(replies));
                  }
                })
            // Resolved on the caller's thread: a slow name server must not stall other
            // destinations.
            .connect(new InetSocketAddress(host, port));
    try {
      connected.await();
      if (connected.isSuccess() && secure.isPresent()) {
        secure.get().handshakeFuture().await();
      }
    } catch (InterruptedException e) {
      var unused = connected.channel().close();
      throw e;
    }
    if (!connected.isSuccess()) {
      Throwable cause = connected.cause();
      String why =
          cause instanceof java.net.UnknownHostException
              ? "unknown host"
              : String.valueOf(cause.getMessage()).replaceFirst(":.*", "");
      throw new DeliveryException(
          Failure.UNREACHABLE, "cannot connect to " + this + " (" + why + ")");
    }
    if (secure.isPresent() && !secure.get().handshakeFuture().isSuccess()) {
      var unused = connected.channel().close();
      throw new DeliveryException(
          Failure.UNREACHABLE,
          "no TLS with " + this + " (" + secure.get().handshakeFuture().cause().getMessage() + ")");
    }
    return new Connection(connected.channel(), replies);
  }

  /** Empty for bytes that are no HL7: an alarm that is passed on as it came (S2). */
  private static Optional<String> controlId(byte[] message) {
    return parse(message).map(Message::controlId).filter(id -> !id.isEmpty());
  }

  private static Optional<Message> parse(byte[] bytes) {
    try {
      return Optional.of(Message.parse(bytes));
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }

  private final class Connection {
    private final Channel channel;
    private final BlockingQueue<Optional<Frame>> replies;
    private Optional<String> lastId = Optional.empty();
    private boolean used;

    Connection(Channel channel, BlockingQueue<Optional<Frame>> replies) {
      this.channel = channel;
      this.replies = replies;
    }

    /** True once accepted; false if the connection closed first. */
    boolean exchange(byte[] message, Optional<String> id)
        throws DeliveryException, InterruptedException {
      lastId = id;
      used = true;
      replies.removeIf(Optional::isPresent);
      var unused =
          channel
              .writeAndFlush(Unpooled.wrappedBuffer(Frame.wrap(message)))
              .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
      long deadline = System.nanoTime() + timeout.toNanos();
      String instead = "";
      while (true) {
        long left = deadline - System.nanoTime();
        Optional<Frame> reply = left > 0 ? replies.poll(left, TimeUnit.NANOSECONDS) : null;
        if (reply == null) {
          // Otherwise its late ACK could be taken for the next message's.
          close();
          throw new DeliveryException(
              Failure.UNANSWERED,
              "no ACK from " + MllpClient.this + " within " + timeout.toMillis() + " ms" + instead);
        }
        if (reply.isEmpty()) {
          return false;
        }
        Optional<Segment> msa = parse(reply.get().bytes()).flatMap(ack -> ack.first("MSA"));
        if (msa.isPresent() && (id.isEmpty() || id.get().equals(msa.get().wholeText(2)))) {
          requirePositive(msa.get().text(1).toUpperCase(Locale.ROOT));
          return true;
        }
        instead =
            msa.isEmpty()
                ? "; its reply had no MSA segment"
                : "; its ACK named another message in MSA-2";
      }
    }

    private void requirePositive(String code) throws DeliveryException {
      if (!code.equals("AA") && !code.equals("CA")) {
        String said = code.matches("[AC][ER]") ? code : "an unknown code";
        throw new DeliveryException(
            Failure.REJECTED_TEMPORARILY, MllpClient.this + " answered " + said);
      }
    }
  }

  /** Queues whole replies, and an empty one when the connection ends. */
  private static final class Replies extends ChannelInboundHandlerAdapter {
    private final BlockingQueue<Optional<Frame>> queue;

    Replies(BlockingQueue<Optional<Frame>> queue) {
      this.queue = queue;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object read) {
      Frame frame = (Frame) read;
      if (frame.state() == Frame.State.COMPLETE && queue.size() < MAX_UNREAD_REPLIES) {
        queue.add(Optional.of(frame));
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      queue.add(Optional.empty());
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      var unused = context.close();
    }
  }
}
