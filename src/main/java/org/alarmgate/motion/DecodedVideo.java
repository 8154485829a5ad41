package org.alarmgate.motion;

import java.io.IOException;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Decodes a container's packets, and puts B-frames back in the order in which they are shown. */
final class DecodedVideo implements Video {
  /** The most frames that H.264 may reorder. */
  private static final int DEPTH = 16;

  private record Waiting(long order, double time, Picture picture) {}

  private final Container container;
  private final PriorityQueue<Waiting> pictures =
      new PriorityQueue<>(
          Comparator.comparingLong(Waiting::order).thenComparingDouble(Waiting::time));
  private final PriorityQueue<Double> times = new PriorityQueue<>();
  private final @Nullable H264 h264;
  private boolean begun;
  private boolean ended;

  DecodedVideo(Container container) {
    this.container = container;
    this.h264 = container.track().isH264() ? new H264() : null;
  }

  @Override
  public @Nullable Shot next() throws IOException {
    try {
      while (!ended && pictures.size() <= DEPTH) {
        decodeOne();
      }
    } catch (RuntimeException e) {
      throw new IOException("its index is damaged", e);
    }
    if (pictures.isEmpty()) {
      return null;
    }
    Picture picture = pictures.remove().picture;
    int turns = container.track().quarterTurns();
    return new Shot(times.remove(), () -> picture.decode().turnedClockwise(turns));
  }

  private void decodeOne() throws IOException {
    Container.Packet packet = container.next();
    if (packet == null) {
      ended = true;
      return;
    }
    if (h264 != null) {
      H264.Decoded decoded = h264.decode(packet.data());
      if (decoded != null) {
        add(container.track().showTimes() ? 0 : decoded.order(), packet.time(), decoded::frame);
      }
      return;
    }
    // JPEG goes by many names, so it is told by its first bytes. JCodec's decoder for MPEG-4 part 2
    // is not used: it garbles ordinary files without an error.
    byte[] bytes = packet.data().array();
    if (!begun && !Jpeg.begins(bytes)) {
      String codec = container.track().codec().replaceAll("[^ -~]", "?");
      throw new IOException("its codec, '" + codec + "', is not H.264 or MJPEG");
    }
    begun = true;
    add(0, packet.time(), () -> Jpeg.decode(bytes));
  }

  private void add(long order, double time, Picture picture) {
    if (time >= 0) {
      pictures.add(new Waiting(order, time, picture));
      times.add(time);
    }
  }

  @Override
  public boolean isSecondBest() {
    return h264 != null;
  }

  @Override
  public double seconds() {
    return container.track().seconds();
  }

  @Override
  public void close() throws IOException {
    if (h264 != null) {
      h264.close();
    }
    container.close();
  }
}
