package org.alarmgate.mllp;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.ssl.NotSslRecordException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLException;
import org.alarmgate.support.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands the frames of one connection on, and sends the replies in their order. Runs on its event
 * loop only.
 */
final class ReceivingHandler extends ChannelInboundHandlerAdapter {
  /** The event on which it stops reading, sends the replies that are still owed, and closes. */
  static final Object FINISH = new Object();

  private static final Logger LOG = LoggerFactory.getLogger(ReceivingHandler.class);

  /** Reading from a connection pauses while it has this many frames unanswered. */
  private static final int MAX_UNANSWERED = 256;

  private final MllpServer.Handler handler;
  private final InetSocketAddress peer;
  private final Deque<CompletableFuture<Optional<byte[]>>> unanswered = new ArrayDeque<>();
  private boolean finishing;

  private final DisconnectLog disconnects;
  private long unansweredBytes;

  ReceivingHandler(MllpServer.Handler handler, InetSocketAddress peer, DisconnectLog disconnects) {
    this.disconnects = disconnects;
    this.handler = handler;
    this.peer = peer;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object frame) {
    ConnectionLimit.heard(context.channel());
    CompletableFuture<Optional<byte[]>> reply = handler.handle((Frame) frame, peer);
    unanswered.add(reply);
    unansweredBytes += ((Frame) frame).bytes().length;
    if (!reply.isDone()) {
      var unused = reply.whenCompleteAsync((bytes, error) -> answer(context), context.executor());
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    answer(context);
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    pace(context);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event == FINISH || event instanceof ChannelInputShutdownEvent) {
      finishing = true;
      answer(context);
    } else if (event instanceof byte[] message && context.channel().isWritable()) {
      unanswered.add(CompletableFuture.completedFuture(Optional.of(message)));
      answer(context);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause.getCause() instanceof SSLException tls) {
      // Netty's text for a record that is not TLS quotes it (S11).
      disconnects.of(
          peer,
          tls instanceof NotSslRecordException
              ? "it does not speak TLS"
              : "TLS failed: " + tls.getMessage());
    } else if (!(cause instanceof IOException)) {
      LOG.error("Closing the connection from {}", peer, Failures.redacted(cause));
    }
    var unused = context.close();
  }

  private void answer(ChannelHandlerContext context) {
    while (!unanswered.isEmpty() && unanswered.getFirst().isDone()) {
      CompletableFuture<Optional<byte[]>> reply = unanswered.removeFirst();
      if (reply.isCompletedExceptionally()) {
        // Closing tells the sender to send it again.
        finishing = true;
        unanswered.clear();
      } else if (reply.join().isPresent()) {
        var unused =
            context.write(
                Unpooled.wrappedBuffer(Frame.wrap(reply.join().get())), context.voidPromise());
      }
    }
    unansweredBytes = unanswered.isEmpty() ? 0 : unansweredBytes;
    if (finishing && unanswered.isEmpty()) {
      var unused =
          context.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
    }
    context.flush();
    pace(context);
  }

  private void pace(ChannelHandlerContext context) {
    Channel channel = context.channel();
    channel
        .config()
        .setAutoRead(
            !finishing
                && channel.isWritable()
                && unanswered.size() < MAX_UNANSWERED
                && unansweredBytes < Frame.MAX_BYTES);
  }
}
