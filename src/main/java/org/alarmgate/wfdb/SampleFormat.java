package org.alarmgate.wfdb;

import java.util.Arrays;
import java.util.Optional;

/** How a signal file stores its counts. In each, the lowest count marks an invalid sample. */
enum SampleFormat {
  OFFSET_BYTE(80, 8),
  PACKED_12(212, 12),
  INT_16(16, 16),
  INT_24(24, 24),
  INT_32(32, 32),
  FLAC_8(508, 8),
  FLAC_16(516, 16),
  FLAC_24(524, 24);

  private final int number;
  private final int bits;

  SampleFormat(int number, int bits) {
    this.number = number;
    this.bits = bits;
  }

  static Optional<SampleFormat> of(int number) {
    return Arrays.stream(values()).filter(format -> format.number == number).findFirst();
  }

  boolean isFlac() {
    return number > 500;
  }

  int invalid() {
    return -1 << (bits - 1);
  }

  long samplesIn(long bytes) {
    return Math.max(0, bytes) * 8 / bits;
  }

  /** The count at {@code index} of the samples that begin at byte {@code offset}. */
  int count(byte[] data, int offset, int index) {
    if (this == OFFSET_BYTE) {
      return (data[offset + index] & 0xFF) - 128;
    }
    int value = 0;
    if (this == PACKED_12) {
      // Two samples share three bytes; the middle byte holds the high four bits of both.
      int at = offset + index / 2 * 3;
      value =
          index % 2 == 0
              ? (data[at] & 0xFF) | (data[at + 1] & 0x0F) << 8
              : (data[at + 2] & 0xFF) | (data[at + 1] & 0xF0) << 4;
    } else {
      int width = bits / 8;
      for (int b = 0; b < width; b++) {
        value |= (data[offset + index * width + b] & 0xFF) << (8 * b);
      }
    }
    return value << (32 - bits) >> (32 - bits);
  }
}
