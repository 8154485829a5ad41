package org.alarmgate.mllp;

import java.nio.ByteBuffer;

/**
 * What lay between an MLLP start byte and its end.
 *
 * @param bytes without the framing; only the beginning of a frame that is too large
 */
@SuppressWarnings("ArrayRecordComponent") // Handed on, never changed or compared.
public record Frame(byte[] bytes, State state) {
  /** Five minutes of twelve leads at 500 Hz take about 9 MB. */
  public static final int MAX_BYTES = 16 << 20;

  static final byte START = 0x0B;
  static final byte END = 0x1C;

  /** How a frame ended. */
  public enum State {
    COMPLETE,
    /** The stream ended, or another frame began, before its end bytes. */
    CUT_OFF,
    TOO_LARGE,
    /** Bytes outside any frame, other than the line ends that senders put between frames. */
    STRAY
  }

  /** The message between start and end bytes, ready for one write. */
  public static byte[] wrap(byte[] message) {
    return ByteBuffer.allocate(message.length + 3)
        .put(START)
        .put(message)
        .put(END)
        .put((byte) '\r')
        .array();
  }
}
