package org.alarmgate.motion;

import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.signal.MotionLevels;
import org.jspecify.annotations.Nullable;

/** Watches a bed through a network camera, from construction until it is closed. */
public final class Camera implements AutoCloseable {
  /**
   * How a camera is waited for.
   *
   * @param timeout for a connection, and for each frame
   * @param firstPause before connecting again; it doubles until a second has been measured
   */
  record Settings(Duration timeout, Duration firstPause, String ffmpeg) {
    static final Settings DEFAULT =
        new Settings(Duration.ofSeconds(10), Duration.ofMillis(500), Ffmpeg.PROGRAM);
  }

  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(15);
  private static final Duration CLOSING = Duration.ofSeconds(1);

  private final Address address;
  private final Region bed;
  private final Clock clock;
  private final BiConsumer<Instant, MotionLevels> eachSecond;
  private final Settings settings;
  private final Thread thread;
  private volatile boolean closed;
  private volatile @Nullable String problem = "no second has been measured yet";

  // Only the camera's thread uses these. The meter outlives a connection, so that a camera that
  // comes back with another resolution is noticed.
  private @Nullable MotionMeter meter;
  private Duration pause;

  /**
   * Starts watching. A camera that cannot be reached is no error: see {@link #problem}.
   *
   * @param url MJPEG over {@code http(s)}, or {@code rtsp(s)}; it may hold {@code user:password@}
   * @param clock stamps the frames as they arrive
   * @param eachSecond gets the start and the levels of each second with evidence, just after its
   *     end, on the camera's thread
   * @throws BadInputException for a URL that cannot be a camera's
   */
  public Camera(URI url, Region bed, Clock clock, BiConsumer<Instant, MotionLevels> eachSecond) {
    this(url, bed, clock, eachSecond, Settings.DEFAULT);
  }

  Camera(
      URI url,
      Region bed,
      Clock clock,
      BiConsumer<Instant, MotionLevels> eachSecond,
      Settings settings) {
    this.address = new Address(url);
    this.bed = bed;
    this.clock = clock;
    this.eachSecond = eachSecond;
    this.settings = settings;
    this.pause = settings.firstPause;
    thread = new Thread(this::run, "alarmgate-camera");
    thread.setDaemon(true);
    thread.start();
  }

  /** Why there is no evidence at present, in words that hold no password and are fit for a log. */
  public Optional<String> problem() {
    return Optional.ofNullable(problem);
  }

  private void run() {
    try {
      while (!closed) {
        try (Feed feed =
            Feed.start(address.open(settings.ffmpeg, settings.timeout), clock, settings.timeout)) {
          while (!closed) {
            measure(feed.take());
          }
        } catch (IOException | RuntimeException e) {
          problem = Address.describe(e);
        }
        Thread.sleep(pause.toMillis());
        pause = Duration.ofMillis(Math.min(2 * pause.toMillis(), LONGEST_PAUSE.toMillis()));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void measure(Video.Shot shot) {
    if (meter != null && !meter.wants(shot.time())) {
      return;
    }
    Frame frame;
    try {
      frame = shot.picture().decode();
    } catch (IOException e) {
      // The next frame stands alone, and the next good second clears the problem.
      problem = Address.describe(e);
      return;
    }
    if (meter == null) {
      meter = new MotionMeter(bed, shot.time(), frame, this::report);
    } else {
      meter.accept(shot.time(), frame);
    }
  }

  private void report(Second second) {
    pause = settings.firstPause;
    if (second instanceof Second.Unusable blind) {
      problem = blind.reason().toString();
    } else if (second instanceof Second.Seen seen && !closed) {
      problem = null;
      try {
        eachSecond.accept(Instant.ofEpochSecond(seen.number()), seen.levels());
      } catch (RuntimeException e) {
        problem = "the levels were not taken (" + e.getClass().getSimpleName() + ")";
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      // A thread that is still connecting ends by itself, and reports nothing more.
      thread.join(CLOSING.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The scheme, host and port. */
  @Override
  public String toString() {
    return address.toString();
  }
}
