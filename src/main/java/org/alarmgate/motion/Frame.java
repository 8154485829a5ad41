package org.alarmgate.motion;

import org.alarmgate.alarm.BadInputException;

/** A grey picture: unsigned bytes from 0 (black) to 255, row by row. */
final class Frame {
  static final int MIN_SIDE = 64;
  static final int MAX_SIDE = 4096;

  /** The largest compressed frame. */
  static final int MAX_BYTES = 16 << 20;

  private static final byte[] FULL_RANGE = new byte[256];

  static {
    for (int level = 0; level < 256; level++) {
      FULL_RANGE[level] = (byte) Math.max(0, Math.min(255, Math.round((level - 16) * 255f / 219)));
    }
  }

  final int width;
  final int height;
  final byte[] pixels;

  Frame(int width, int height) {
    requireSize(width, height);
    this.width = width;
    this.height = height;
    this.pixels = new byte[width * height];
  }

  /** Decoders call this with what a header says, before they allocate anything. */
  static void requireSize(int width, int height) {
    if (Math.min(width, height) < MIN_SIDE || Math.max(width, height) > MAX_SIDE) {
      throw new BadInputException(
          "the picture is %sx%s, expected %s to %s pixels each way"
              .formatted(width, height, MIN_SIDE, MAX_SIDE));
    }
  }

  /** Stretches video's usual 16 to 235 in place, so that darkness has one meaning. */
  Frame stretched() {
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = FULL_RANGE[pixels[i] & 0xFF];
    }
    return this;
  }

  Frame turnedClockwise(int quarters) {
    if (quarters == 0) {
      return this;
    }
    Frame turned = new Frame(/* width= */ height, /* height= */ width);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        turned.pixels[x * height + height - 1 - y] = pixels[y * width + x];
      }
    }
    return turned.turnedClockwise(quarters - 1);
  }
}
