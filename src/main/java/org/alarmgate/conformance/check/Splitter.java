package org.alarmgate.conformance.check;

import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.util.Arrays;
import java.util.Optional;

/** Cuts a file or a connection into HL7 messages, framed or not, holding one at a time. */
public final class Splitter {
  public static final int MAX_BYTES = 16 << 20;

  private static final int START = 0x0B;
  private static final int END = 0x1C;
  private static final int END_OF_STREAM = -1;
  private static final int QUIET = -2;

  /** How a piece was delimited. */
  public enum Framing {
    NONE,
    WHOLE,
    NO_START,
    NO_END,
    NO_FINAL_CR
  }

  /** A message, or whatever lay between messages. Of one that is too large, the beginning. */
  @SuppressWarnings("ArrayRecordComponent") // Handed on, never changed or compared.
  public record Piece(byte[] bytes, Framing framing, boolean tooLarge) {}

  private final InputStream in;
  private final boolean live;
  private final byte[] input = new byte[1 << 16];
  private int position;
  private int limit;
  private byte[] held = new byte[1 << 12];
  private int length;
  private int lineStart;
  private boolean tooLarge;
  private boolean inFrame;

  /**
   * Reads from a stream that the caller closes.
   *
   * @param live a socket with a read timeout, where no editor can have changed the frame's last CR
   */
  public Splitter(InputStream in, boolean live) {
    this.in = in;
    this.live = live;
  }

  /** The next piece; empty at the end of the stream. */
  public Optional<Piece> next() throws IOException {
    while (true) {
      int b = read();
      if (b == END) {
        int last = read();
        boolean closed = last == '\r' || (last == '\n' && !live);
        if (!closed && last >= 0) {
          position--;
        }
        Framing framing =
            !inFrame ? Framing.NO_START : closed ? Framing.WHOLE : Framing.NO_FINAL_CR;
        inFrame = false;
        return Optional.of(take(length, framing));
      }
      // A sender that frames nothing is waiting for its ACK when it goes quiet.
      if (b == START || b == END_OF_STREAM || (b == QUIET && !inFrame)) {
        boolean cutOff = inFrame;
        inFrame = b == START;
        if (cutOff || length > 0) {
          return Optional.of(take(length, cutOff ? Framing.NO_END : Framing.NONE));
        }
        if (b == END_OF_STREAM) {
          return Optional.empty();
        }
      } else if (b != QUIET) {
        hold(b);
        if (!inFrame && lineStart > 0 && length == lineStart + 4 && beginsMessage()) {
          return Optional.of(take(lineStart, Framing.NONE));
        }
      }
    }
  }

  private void hold(int b) {
    boolean lineEnd = b == '\r' || b == '\n';
    // Ctrl-Z closes a DOS text file.
    if ((length == 0 && (lineEnd || b == ' ' || b == '\t')) || (b == 0x1A && length == lineStart)) {
      return;
    }
    // Past the limit only the first bytes of the current line are held, to find the next message.
    if (length >= MAX_BYTES) {
      tooLarge = true;
      if (lineEnd) {
        length = MAX_BYTES;
      } else if (length >= MAX_BYTES + 8) {
        return;
      }
    }
    if (length == held.length) {
      held = Arrays.copyOf(held, Math.min(2 * length, MAX_BYTES + 8));
    }
    held[length++] = (byte) b;
    if (lineEnd) {
      lineStart = length;
    } else if (b == 0xBF && !live && length == lineStart + 3 && startsLine(0xEF, 0xBB)) {
      // A byte-order mark, also where files were joined.
      length = lineStart;
    }
  }

  private boolean beginsMessage() {
    return startsLine('M', 'S')
        && held[lineStart + 2] == 'H'
        && Er7.isDelimiter(held[lineStart + 3]);
  }

  private boolean startsLine(int first, int second) {
    return held[lineStart] == (byte) first && held[lineStart + 1] == (byte) second;
  }

  private Piece take(int count, Framing framing) {
    Piece piece = new Piece(Arrays.copyOf(held, tooLarge ? 1024 : count), framing, tooLarge);
    System.arraycopy(held, count, held, 0, length - count);
    length -= count;
    lineStart = 0;
    tooLarge = false;
    return piece;
  }

  private int read() throws IOException {
    if (position == limit) {
      int count;
      try {
        count = in.read(input);
      } catch (SocketTimeoutException e) {
        return QUIET;
      }
      if (count < 0) {
        return END_OF_STREAM;
      }
      position = 0;
      limit = count;
    }
    return input[position++] & 0xFF;
  }
}
