package org.alarmgate.motion;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Frames in the order in which they are shown. The text of an exception is fit to show. */
interface Video extends Closeable {
  /** A frame that is decoded only if it is wanted. */
  interface Picture {
    Frame decode() throws IOException;
  }

  /** A picture and its time, in seconds from any origin. */
  record Shot(double time, Picture picture) {}

  /** Null at the end. */
  @Nullable Shot next() throws IOException;

  /** How long the file says that it is; 0 if it does not say. */
  default double seconds() {
    return 0;
  }

  /** Whether ffmpeg does better: JCodec's H.264 is slow, and a little off in some streams. */
  default boolean isSecondBest() {
    return false;
  }

  /** Makes {@link #next} on another thread give up soon. Only live sources need it. */
  default void abort() {}
}
