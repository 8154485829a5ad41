package org.alarmgate.motion;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The compressed frames of a file's first video track, in the order of decoding. */
interface Container extends Closeable {
  /**
   * What the file says about the track.
   *
   * @param codec four characters, such as {@code avc1}
   * @param quarterTurns clockwise, to show the picture upright
   * @param showTimes whether a packet's time is when it is shown, and not when it is decoded
   */
  record Track(String codec, double seconds, int quarterTurns, boolean showTimes) {
    boolean isH264() {
      return codec.matches("(?i)avc1|[hx]264");
    }
  }

  /** A frame with a time below 0 is only there for others to refer to. The data fills its array. */
  record Packet(double time, ByteBuffer data) {}

  Track track();

  /** Null at the end, also where the file is cut short. */
  @Nullable Packet next() throws IOException;
}
