package org.alarmgate.hl7;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Closes a connection that stops in the middle of a frame, or is silent for a whole day. */
final class Stalls extends IdleStateHandler {
  /** A monitor that sends only alarms may well be silent for hours. */
  private static final Duration MAX_IDLE = Duration.ofHours(24);

  private final Duration patience;
  private final FrameDecoder decoder;
  private final Complaints complaints;
  private long silences;

  Stalls(Duration patience, FrameDecoder decoder, Complaints complaints) {
    super(patience.toMillis(), 0, 0, TimeUnit.MILLISECONDS);
    this.patience = patience;
    this.decoder = decoder;
    this.complaints = complaints;
  }

  @Override
  protected void channelIdle(ChannelHandlerContext context, IdleStateEvent event) {
    silences = event.isFirst() ? 1 : silences + 1;
    if (decoder.isInFrame() || patience.multipliedBy(silences).compareTo(MAX_IDLE) >= 0) {
      complaints.of(
          context.channel().remoteAddress(),
          decoder.isInFrame()
              ? "the rest of a frame has not come in " + patience.toSeconds() + " s"
              : "it has been silent for 24 hours");
      var unused = context.close();
    }
  }
}
