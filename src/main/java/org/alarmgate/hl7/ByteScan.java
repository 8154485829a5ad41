package org.alarmgate.hl7;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.alarmgate.signal.WaveBlock;

/**
 * Scans eight bytes at a time. Samples are nearly all of the traffic, and this is most of their
 * cost.
 */
final class ByteScan {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long TOPS = 0x8080808080808080L;

  private ByteScan() {}

  /** Skips bytes above CR. It stops at the first that is not, or within seven of the end. */
  static int nearControl(byte[] bytes, int from) {
    int at = from;
    for (; at + Long.BYTES <= bytes.length; at += Long.BYTES) {
      long word = (long) WORDS.get(bytes, at);
      long low = (word - ('\r' + 1) * ONES) & ~word & TOPS;
      if (low != 0) {
        return at + Long.numberOfTrailingZeros(low) / Byte.SIZE;
      }
    }
    return at;
  }

  /** Skips ASCII, likewise. */
  static int nearNonAscii(byte[] bytes) {
    int at = 0;
    while (at + Long.BYTES <= bytes.length && ((long) WORDS.get(bytes, at) & TOPS) == 0) {
      at += Long.BYTES;
    }
    return at;
  }

  /**
   * Whole numbers from -32767 to 32767 between separators, read with no branch on their length or
   * sign. Empty if there is anything else, which is then left to the general reader.
   */
  static short[] counts(byte[] bytes, int from, int to, char separator) {
    if (to + Long.BYTES > bytes.length || to - from > WaveBlock.MAX_SAMPLES) {
      return new short[0];
    }
    short[] counts = new short[(to - from + 1) / 2];
    int count = 0;
    for (int at = from; at <= to; at++) {
      long word = (long) WORDS.get(bytes, at);
      int minus = (int) ((((word & 0xFF) ^ '-') - 1) >>> 63);
      long digits = (word >>> (Byte.SIZE * minus)) ^ ('0' * ONES);
      int length =
          Long.numberOfTrailingZeros(((digits + (0x80 - 10) * ONES) | digits) & TOPS) >>> 3;
      // The digits move to the top of the word, and are summed in pairs, fours and eights.
      long value = digits << (Long.SIZE - Byte.SIZE * length);
      value = (value * 10 + (value >>> 8)) & 0x00FF00FF00FF00FFL;
      value = (value * 100 + (value >>> 16)) & 0x0000FFFF0000FFFFL;
      value = (value * 10_000 + (value >>> 32)) & 0xFFFFFFFFL;
      at += minus + length;
      if (length == 0
          || length > 5
          || value > Short.MAX_VALUE
          || (at != to && bytes[at] != separator)) {
        return new short[0];
      }
      counts[count++] = (short) ((value ^ -minus) + minus);
    }
    return Arrays.copyOf(counts, count);
  }
}
