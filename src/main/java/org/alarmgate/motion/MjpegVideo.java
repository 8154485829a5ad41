package org.alarmgate.motion;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * JPEG pictures one after another, bare or as the parts of an HTTP multipart body. They are found
 * by their own markers, since cameras get boundaries and lengths wrong.
 */
final class MjpegVideo implements Video {
  private static final int START = 0xD8;
  private static final int END = 0xD9;

  private final InputStream in;
  private final double framesPerSecond;
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int limit;
  private byte[] picture = new byte[1 << 16];
  private int length;
  private long count;
  private volatile boolean aborted;

  /** The stream holds no times, so they are counted at the given rate. */
  MjpegVideo(InputStream in, double framesPerSecond) {
    this.in = in;
    this.framesPerSecond = framesPerSecond;
  }

  @Override
  public @Nullable Shot next() throws IOException {
    byte[] jpeg = nextJpeg();
    return jpeg == null ? null : new Shot(count++ / framesPerSecond, () -> Jpeg.decode(jpeg));
  }

  byte @Nullable [] nextJpeg() throws IOException {
    length = 0;
    boolean started = false;
    try {
      while (true) {
        int marker = nextMarker();
        if (marker == START) {
          // Also in the middle of a picture, which the camera then gave up.
          picture[0] = (byte) 0xFF;
          picture[1] = (byte) START;
          length = 2;
          started = true;
        } else if (started && marker == END) {
          return Arrays.copyOf(picture, length);
        } else if (started && marker >= 0xC0 && (marker < 0xD0 || marker > 0xD7)) {
          // A segment with a length. It may hold a thumbnail, with markers of its own.
          for (int left = (take() << 8 | take()) - 2; left > 0; left--) {
            take();
          }
        }
      }
    } catch (EOFException e) {
      return null;
    }
  }

  private int nextMarker() throws IOException {
    int value = take();
    while (value != 0xFF) {
      value = take();
    }
    while (value == 0xFF) {
      value = take();
    }
    return value;
  }

  private int take() throws IOException {
    if (position == limit) {
      position = 0;
      limit = aborted ? 0 : Math.max(0, in.read(buffer));
      if (limit == 0) {
        throw new EOFException();
      }
    }
    if (length == picture.length) {
      if (length >= Frame.MAX_BYTES) {
        throw new IOException("no whole JPEG frame within " + (Frame.MAX_BYTES >> 20) + " MB");
      }
      picture = Arrays.copyOf(picture, 2 * length);
    }
    picture[length++] = buffer[position];
    return buffer[position++] & 0xFF;
  }

  @Override
  public void abort() {
    aborted = true;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
