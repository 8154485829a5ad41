package org.alarmgate.motion;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.alarmgate.alarm.BadInputException;
import org.jspecify.annotations.Nullable;

/** The motion in a recorded video, second by second. */
public final class Recording {
  /** A longer time stamp is taken for damage, so that it cannot fill the memory with seconds. */
  private static final int MAX_SECONDS = 7 * 24 * 3600;

  /** Told how the reading goes. */
  public interface Listener {
    Listener NONE = new Listener() {};

    /** The total is 0 where the file does not give its length. */
    default void progress(int seconds, int total) {}

    /** Something that the user should know about the result. */
    default void note(String text) {}
  }

  final Region bed;
  final Frame firstFrame;
  private final List<Second> seconds;

  private Recording(Region bed, Frame firstFrame, List<Second> seconds) {
    this.bed = bed;
    this.firstFrame = firstFrame;
    this.seconds = List.copyOf(seconds);
  }

  /** Every second from 0, without a last one that is less than half there. */
  public List<Second> seconds() {
    return seconds;
  }

  /** Throws {@link BadInputException} for a file that cannot be read or a bed that does not fit. */
  public static Recording of(Path file, Region bed, Listener listener) {
    return of(file, bed, listener, Ffmpeg.PROGRAM);
  }

  /** Measures an MJPEG stream as {@link Camera} would, but every frame and on this thread. */
  public static Recording ofMjpeg(InputStream stream, double framesPerSecond, Region bed)
      throws IOException {
    return measure(new MjpegVideo(stream, framesPerSecond), 0, bed, Listener.NONE);
  }

  static Recording of(Path file, Region bed, Listener listener, String ffmpeg) {
    try {
      requireReadable(file);
      return read(file, bed, listener, ffmpeg);
    } catch (BadInputException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  private static Recording read(Path file, Region bed, Listener listener, String ffmpeg) {
    double seconds = 0;
    String builtIn;
    try (Video video = VideoFiles.open(file, listener::note)) {
      seconds = video.seconds();
      if (!video.isSecondBest() || !Ffmpeg.isInstalled(ffmpeg)) {
        return measure(video, seconds, bed, listener);
      }
      builtIn = "its H.264 video is damaged";
    } catch (IOException e) {
      builtIn = String.valueOf(e.getMessage());
    }
    try (Video video = Ffmpeg.ofFile(ffmpeg, file)) {
      return measure(video, seconds, bed, listener);
    } catch (IOException e) {
      throw new BadInputException(builtIn + "; " + e.getMessage(), e);
    }
  }

  private static void requireReadable(Path file) {
    if (!Files.exists(file)) {
      throw new BadInputException("no such file");
    }
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw new BadInputException("is not a file that can be read");
    }
    if (file.toFile().length() == 0) {
      throw new BadInputException("is empty");
    }
  }

  private static Recording measure(
      Video video, double declaredSeconds, Region bed, Listener listener) throws IOException {
    Video.Shot shot = video.next();
    if (shot == null) {
      throw new IOException("it holds no frame");
    }
    double origin = shot.time();
    Frame first = shot.picture().decode();
    int declared = wholeSeconds(Math.min(declaredSeconds, MAX_SECONDS));
    List<Second> seconds = new ArrayList<>();
    Consumer<Second> collect =
        second -> {
          fillGaps(seconds, second.number());
          seconds.add(second);
          listener.progress(seconds.size(), (int) Math.min(declaredSeconds, MAX_SECONDS));
        };
    MotionMeter meter = new MotionMeter(bed, 0, first, collect);
    noteMissingSides(Grid.Layout.of(bed, first.width, first.height), listener);
    double time = 0;
    while ((shot = video.next()) != null) {
      time = shot.time() - origin;
      if (time > MAX_SECONDS) {
        throw new BadInputException("is longer than the limit of 7 days");
      }
      Frame frame = meter.wants(time) ? decodeOrSkip(shot) : null;
      if (frame != null) {
        meter.accept(time, frame);
      }
    }
    meter.flush();
    int length = wholeSeconds(time);
    if (length == 0) {
      throw new BadInputException("is shorter than half a second");
    }
    if (length < declared - 1) {
      listener.note(
          "it ends after " + length + " of the " + declared + " seconds that it declares");
    }
    fillGaps(seconds, length);
    return new Recording(bed, first, seconds.subList(0, length));
  }

  /** Only JPEG frames fail here, and each stands alone. Many make a gap, which is reported. */
  private static @Nullable Frame decodeOrSkip(Video.Shot shot) {
    try {
      return shot.picture().decode();
    } catch (IOException e) {
      return null;
    }
  }

  private static void noteMissingSides(Grid.Layout layout, Listener listener) {
    if (layout.left().points().isEmpty()) {
      listener.note("the picture has no room left of the bed, so 'left' is always 0");
    }
    if (layout.right().points().isEmpty()) {
      listener.note("the picture has no room right of the bed, so 'right' is always 0");
    }
  }

  private static int wholeSeconds(double time) {
    return (int) Math.floor(time + 1 - SecondTotals.MIN_COVERED_SECONDS);
  }

  private static void fillGaps(List<Second> seconds, long upTo) {
    while (seconds.size() < upTo) {
      seconds.add(new Second.Unusable(seconds.size(), UnusableReason.GAP));
    }
  }
}
