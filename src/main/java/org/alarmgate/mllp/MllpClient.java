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
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Segment;
import org.alarmgate.support.Failures;
import org.jspecify.annotations.Nullable;

/**
 * Sends one message at a time over a lasting connection, which it opens when needed. Only the
 * receiver's positive ACK with the message's own id counts as sent, unless the message asks for
 * none.
 */
public final class MllpClient implements AutoCloseable {
  private static final EventLoopGroup THREAD =
      new NioEventLoopGroup(1, new DefaultThreadFactory("mllp-out", true));
  private static final int MAX_REPLY_BYTES = 1 << 20;
  private static final int MAX_UNREAD_REPLIES = 64;
  private static final int MAX_ANSWER_CHARS = 4096;

  /** How long a message that asks for no ACK waits for one that refuses it all the same. */
  private static final Duration GRACE = Duration.ofMillis(30);

  /** Takes a PCD-05 that the receiver sends on our connection. */
  @FunctionalInterface
  public interface Unsolicited {
    /** On a network thread, so it must not block. Gives the ACK, if there is to be one. */
    CompletableFuture<Optional<byte[]>> take(byte[] message);
  }

  private final String host;
  private final int port;
  private final boolean tls;
  private final Duration timeout;
  private volatile Optional<SSLContext> tlsContext = Optional.empty();
  private volatile @Nullable Connection link;
  private volatile Unsolicited unsolicited =
      message -> CompletableFuture.completedFuture(Optional.empty());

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

  /** For the connections to come. Empty is Java's default. */
  public void setTlsContext(Optional<SSLContext> context) {
    tlsContext = context;
  }

  public void onUnsolicited(Unsolicited handler) {
    unsolicited = handler;
  }

  /** Returns once the receiver has accepted the message. An interrupt ends the wait. */
  public void send(byte[] message) throws DeliveryException {
    var unused = send(message, timeout);
  }

  /** Likewise, with a timeout of its own. */
  public synchronized Receipt send(byte[] message, Duration limit) throws DeliveryException {
    Optional<Message> parsed = parse(message);
    // Empty for bytes that are no HL7: an alarm that is passed on as it came (S2).
    Optional<String> id = parsed.map(Message::controlId).filter(text -> !text.isEmpty());
    boolean wantsAck = parsed.map(MllpClient::wantsAck).orElse(true);
    boolean written = false;
    try {
      Connection kept = link;
      // A late second ACK of the last message would pass for this one's if they share an id.
      if (kept != null
          && kept.channel.isActive()
          && (!kept.used || (id.isPresent() && !id.equals(kept.lastId)))) {
        written = true;
        Optional<String> answer = kept.exchange(message, id, wantsAck, limit);
        if (answer.isPresent()) {
          return new Receipt(message, answer.get());
        }
      }
      // A kept connection may have been closed at the far end just now, so try a new one at once.
      close();
      Connection fresh = connect(limit);
      link = fresh;
      return new Receipt(
          message,
          fresh
              .exchange(message, id, wantsAck, limit)
              .orElseThrow(
                  () ->
                      new DeliveryException(
                          Failure.UNANSWERED, this + " closed the connection without an ACK")));
    } catch (DeliveryException e) {
      // The receiver may have it, so its resend must be identical (S1).
      throw written && e.failure() == Failure.UNREACHABLE
          ? new DeliveryException(Failure.UNANSWERED, Failures.describe(e))
          : e;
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
      link = connect(timeout);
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

  private Connection connect(Duration timeout) throws DeliveryException, InterruptedException {
    BlockingQueue<Optional<Frame>> replies = new LinkedBlockingQueue<>();
    Optional<SslHandler> secure =
        tls ? Optional.of(TlsHandlers.client(tlsContext, host, port, timeout)) : Optional.empty();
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

  /** False if MSH-15 and MSH-16 both ask for no ACK of success (HL7 table 0155). */
  private static boolean wantsAck(Message message) {
    List<String> wishes =
        Stream.of(15, 16)
            .map(field -> message.header().text(field).toUpperCase(Locale.ROOT))
            .toList();
    return wishes.stream().allMatch(String::isEmpty)
        || wishes.stream().anyMatch(wish -> !Set.of("", "NE", "ER").contains(wish));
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

    /** The receiver's answer once it has accepted; empty if the connection closed first. */
    Optional<String> exchange(
        byte[] message, Optional<String> id, boolean wantsAck, Duration timeout)
        throws DeliveryException, InterruptedException {
      lastId = id;
      used = true;
      replies.removeIf(Optional::isPresent);
      ChannelFuture written =
          channel
              .writeAndFlush(Unpooled.wrappedBuffer(Frame.wrap(message)))
              .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
      boolean done = !wantsAck && written.await(timeout.toMillis()) && written.isSuccess();
      long deadline = System.nanoTime() + (wantsAck ? timeout : GRACE).toNanos();
      String instead = "";
      while (true) {
        long left = deadline - System.nanoTime();
        Optional<Frame> reply = left > 0 ? replies.poll(left, TimeUnit.NANOSECONDS) : null;
        if (reply == null && done) {
          return Optional.of("none: MSH-15 and MSH-16 ask for no ACK");
        }
        if (reply == null) {
          // Otherwise its late ACK could be taken for the next message's.
          close();
          throw new DeliveryException(
              Failure.UNANSWERED,
              "no ACK from " + MllpClient.this + " within " + timeout.toMillis() + " ms" + instead);
        }
        if (reply.isEmpty()) {
          return Optional.empty();
        }
        Optional<Message> ack = parse(reply.get().bytes());
        Optional<Segment> msa = ack.flatMap(each -> each.first("MSA"));
        if (msa.isPresent() && (id.isEmpty() || id.get().equals(msa.get().wholeText(2)))) {
          String answer =
              new String(reply.get().bytes(), ack.orElseThrow().charset())
                  .lines()
                  .skip(1)
                  .collect(Collectors.joining("\n"));
          return Optional.of(
              requirePositive(
                  msa.get().text(1).toUpperCase(Locale.ROOT),
                  answer.substring(0, Math.min(answer.length(), MAX_ANSWER_CHARS))));
        }
        instead =
            msa.isEmpty()
                ? "; its reply had no MSA segment"
                : "; its ACK named another message in MSA-2";
      }
    }

    private String requirePositive(String code, String answer) throws DeliveryException {
      if (!code.equals("AA") && !code.equals("CA")) {
        String said = code.matches("[AC][ER]") ? code : "an unknown code";
        throw new DeliveryException(
            Failure.REJECTED_TEMPORARILY,
            MllpClient.this + " answered " + said,
            Duration.ZERO,
            answer);
      }
      return answer;
    }
  }

  /** Queues whole replies, and an empty one when the connection ends. */
  private final class Replies extends ChannelInboundHandlerAdapter {
    private final BlockingQueue<Optional<Frame>> queue;

    Replies(BlockingQueue<Optional<Frame>> queue) {
      this.queue = queue;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object read) {
      Frame frame = (Frame) read;
      if (frame.state() != Frame.State.COMPLETE) {
        return;
      }
      if (parse(frame.bytes()).filter(message -> message.type().equals("ORA")).isPresent()) {
        var unused =
            unsolicited
                .take(frame.bytes())
                .thenAccept(ack -> ack.ifPresent(bytes -> answer(context, bytes)));
      }
      if (queue.size() < MAX_UNREAD_REPLIES) {
        queue.add(Optional.of(frame));
      }
    }

    private static void answer(ChannelHandlerContext context, byte[] ack) {
      var unused =
          context.writeAndFlush(Unpooled.wrappedBuffer(Frame.wrap(ack)), context.voidPromise());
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
