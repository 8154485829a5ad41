package org.alarmgate.motion;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a camera. A thread of its own stamps the frames as they arrive and keeps only
 * the newest, so that slow work on them drops frames and never falls behind.
 */
final class Feed implements AutoCloseable {
  private final BlockingQueue<Video.Shot> newest = new ArrayBlockingQueue<>(1);
  private final Video video;
  private final Clock clock;
  private final Duration timeout;
  private volatile boolean closed;
  private volatile @Nullable String failure;

  private Feed(Video video, Clock clock, Duration timeout) {
    this.video = video;
    this.clock = clock;
    this.timeout = timeout;
  }

  /** Takes the video over, and closes it. */
  static Feed start(Video video, Clock clock, Duration timeout) {
    Feed feed = new Feed(video, clock, timeout);
    Thread reader = new Thread(feed::read, "alarmgate-camera-reader");
    reader.setDaemon(true);
    reader.start();
    return feed;
  }

  /** Waits for a frame, whose time is in seconds since 1970. Throws once the stream is over. */
  Video.Shot take() throws IOException, InterruptedException {
    Video.Shot shot = newest.poll(timeout.toMillis(), TimeUnit.MILLISECONDS);
    String why = failure;
    if (why != null || shot == null) {
      throw new IOException(why == null ? "no frames come" : why);
    }
    return shot;
  }

  private void read() {
    try (video) {
      for (Video.Shot shot = video.next(); shot != null && !closed; shot = video.next()) {
        put(new Video.Shot(clock.millis() / 1000.0, shot.picture()));
      }
      failure = "the stream ended";
    } catch (IOException | RuntimeException e) {
      failure = Address.describe(e);
    }
    // Wakes take(), which looks at the failure first.
    put(
        new Video.Shot(
            0,
            () -> {
              throw new IOException(failure);
            }));
  }

  private void put(Video.Shot shot) {
    newest.clear();
    newest.add(shot);
  }

  @Override
  public void close() {
    closed = true;
    video.abort();
  }
}
