package org.alarmgate.mllp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Cuts one connection's stream into {@link Frame}s, however its reads fall. Linear in the input.
 */
public final class FrameDecoder extends ByteToMessageDecoder {
  /** Enough of a refused frame to answer it and to see what it was. */
  private static final int KEPT_BYTES = 64 << 10;

  private final int maxBytes;
  private boolean inFrame;
  private boolean discarding;

  /** Bytes of the open frame already searched. */
  private int scanned;

  /** What the unfinished frames of all of a listener's connections may still take, in bytes. */
  private final AtomicLong room;

  private int taken;

  public FrameDecoder(int maxBytes) {
    this(maxBytes, new AtomicLong(Long.MAX_VALUE));
  }

  FrameDecoder(int maxBytes, AtomicLong room) {
    this.maxBytes = maxBytes;
    this.room = room;
  }

  boolean isInFrame() {
    return inFrame;
  }

  @Override
  protected void handlerRemoved0(ChannelHandlerContext context) {
    take(0);
  }

  /** False if there is no room. Frames of the usual size always have some. */
  private boolean take(int bytes) {
    int counted = bytes > KEPT_BYTES ? bytes : 0;
    int before = taken;
    taken = counted;
    return counted == before || room.addAndGet((long) before - counted) >= 0;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (!inFrame && !skipToStart(in, out)) {
      return;
    }
    int base = in.readerIndex();
    int available = in.readableBytes();
    while (scanned < available && scanned <= maxBytes) {
      int at = nextMark(in, base + scanned, base + available);
      if (at < 0) {
        scanned = available;
        break;
      }
      scanned = at - base;
      boolean isEnd = in.getByte(at) == Frame.END;
      if (scanned > maxBytes || at + 1 >= in.writerIndex()) {
        break;
      }
      byte next = in.getByte(at + 1);
      if (isEnd && (next == '\r' || next == '\n' || next == Frame.START)) {
        emit(in, scanned, Frame.State.COMPLETE, out);
        in.skipBytes(1);
        return;
      }
      // A start byte is also the line break that word processors put into pasted text.
      if (!isEnd && next == 'M') {
        if (at + 3 >= in.writerIndex()) {
          break;
        }
        if (in.getByte(at + 2) == 'S' && in.getByte(at + 3) == 'H') {
          emit(in, scanned, Frame.State.CUT_OFF, out);
          return;
        }
      }
      scanned++;
    }
    if (scanned > maxBytes || !take(scanned)) {
      emit(in, Math.min(maxBytes, KEPT_BYTES), Frame.State.TOO_LARGE, out);
      discarding = true;
    }
  }

  @Override
  protected void decodeLast(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (inFrame && in.isReadable()) {
      boolean ended = in.getByte(in.writerIndex() - 1) == Frame.END;
      emit(
          in,
          in.readableBytes() - (ended ? 1 : 0),
          ended ? Frame.State.COMPLETE : Frame.State.CUT_OFF,
          out);
      in.skipBytes(in.readableBytes());
    }
  }

  /**
   * The next start or end byte, or -1. Netty finds one value fast, and steps keep two searches
   * linear.
   */
  private static int nextMark(ByteBuf in, int from, int to) {
    for (int at = from, step = 8; at < to; at += step, step = Math.min(2 * step, KEPT_BYTES)) {
      int limit = Math.min(at + step, to);
      int end = in.indexOf(at, limit, Frame.END);
      int start = in.indexOf(at, end < 0 ? limit : end, Frame.START);
      if (start >= 0 || end >= 0) {
        return start >= 0 ? start : end;
      }
    }
    return -1;
  }

  private boolean skipToStart(ByteBuf in, List<Object> out) {
    int before = in.bytesBefore(Frame.START);
    int skipped = before < 0 ? in.readableBytes() : before;
    if (!discarding
        && in.forEachByte(in.readerIndex(), skipped, b -> b == '\r' || b == '\n') >= 0) {
      byte[] stray = ByteBufUtil.getBytes(in, in.readerIndex(), Math.min(skipped, KEPT_BYTES));
      out.add(new Frame(stray, Frame.State.STRAY));
    }
    in.skipBytes(skipped);
    if (before >= 0) {
      in.skipBytes(1);
      inFrame = true;
      discarding = false;
      scanned = 0;
    }
    return inFrame;
  }

  private void emit(ByteBuf in, int length, Frame.State state, List<Object> out) {
    byte[] bytes = new byte[length];
    in.readBytes(bytes);
    inFrame = false;
    take(0);
    if (length > 0 || state == Frame.State.COMPLETE) {
      out.add(new Frame(bytes, state));
    }
  }
}
