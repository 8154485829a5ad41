package org.alarmgate.mllp;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Closes a connection that stops in the middle of a frame, or is silent for a whole day. */
final class IdleTimeoutHandler extends IdleStateHandler {
  /** A monitor that sends only alarms may well be silent for hours. */
  private static final Duration MAX_IDLE = Duration.ofHours(24);

  private final Duration timeout;
  private final FrameDecoder decoder;
  private final DisconnectLog disconnects;
  private long silences;

  IdleTimeoutHandler(Duration timeout, FrameDecoder decoder, DisconnectLog disconnects) {
    super(timeout.toMillis(), 0, 0, TimeUnit.MILLISECONDS);
    this.timeout = timeout;
    this.decoder = decoder;
    this.disconnects = disconnects;
  }

  @Override
  protected void channelIdle(ChannelHandlerContext context, IdleStateEvent event) {
    silences = event.isFirst() ? 1 : silences + 1;
    if (decoder.isInFrame() || timeout.multipliedBy(silences).compareTo(MAX_IDLE) >= 0) {
      disconnects.of(
          context.channel().remoteAddress(),
          decoder.isInFrame()
              ? "the rest of a frame has not come in " + timeout.toSeconds() + " s"
              : "it has been silent for 24 hours");
      var unused = context.close();
    }
  }
}
