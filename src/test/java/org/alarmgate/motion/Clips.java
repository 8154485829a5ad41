package org.alarmgate.motion;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.alarmgate.signal.MotionLevels;
import org.alarmgate.testing.Shared;

/** Real clips, and ways to make others from them. */
final class Clips {
  /** Stands for a machine without ffmpeg. */
  static final String NO_FFMPEG = "target/no-such-program";

  private static final boolean FFMPEG = Ffmpeg.isInstalled(Ffmpeg.PROGRAM);

  private Clips() {}

  static Path real(String name) {
    Path path = Path.of("../shared/data/video", name + ".mp4");
    Shared.requireShared(Files.exists(path), "needs the clips in ../shared/data/video");
    return path;
  }

  static void requireFfmpeg() {
    Shared.require(FFMPEG, "needs ffmpeg");
  }

  static Path convert(Path from, String options, Path to) throws IOException {
    requireFfmpeg();
    List<String> command = new ArrayList<>(List.of("ffmpeg", "-v", "error", "-i", from.toString()));
    command.addAll(List.of(("-an " + options).split(" ", -1)));
    command.add(to.toString());
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    byte[] said = process.getInputStream().readAllBytes();
    assertThat(process.onExit().join().exitValue()).as("ffmpeg: %s", said).isZero();
    return to;
  }

  static List<Video.Shot> shots(Video video, int most) throws IOException {
    try (video) {
      List<Video.Shot> shots = new ArrayList<>();
      for (Video.Shot shot; shots.size() < most && (shot = video.next()) != null; ) {
        shots.add(shot);
      }
      return shots;
    }
  }

  /** Every frame of a real clip. */
  static List<Frame> frames(String name) throws IOException {
    Video video =
        FFMPEG
            ? Ffmpeg.ofFile(Ffmpeg.PROGRAM, real(name))
            : VideoFiles.open(real(name), note -> {});
    List<Frame> frames = new ArrayList<>();
    for (Video.Shot shot : shots(video, Integer.MAX_VALUE)) {
      frames.add(shot.picture().decode());
    }
    return frames;
  }

  interface Shading {
    double at(int x, int y);
  }

  /** A frame with Gaussian noise of the given size, in grey levels. */
  static Frame paint(int width, int height, double noise, long seed, Shading shading) {
    Frame frame = new Frame(width, height);
    Random random = new Random(seed);
    for (int i = 0; i < frame.pixels.length; i++) {
      double level = shading.at(i % width, i / width);
      level += noise == 0 ? 0 : noise * random.nextGaussian();
      frame.pixels[i] = (byte) Math.max(0, Math.min(255, Math.round(level)));
    }
    return frame;
  }

  static int pixel(Frame frame, int x, int y) {
    int column = Math.max(0, Math.min(frame.width - 1, x));
    return frame.pixels[Math.max(0, Math.min(frame.height - 1, y)) * frame.width + column] & 0xFF;
  }

  static List<Second> measure(Region bed, double rate, int count, IntFunction<Frame> frames) {
    List<Second> seconds = new ArrayList<>();
    MotionMeter meter = new MotionMeter(bed, 0, frames.apply(0), seconds::add);
    for (int i = 1; i < count; i++) {
      if (meter.wants(i / rate)) {
        meter.accept(i / rate, frames.apply(i));
      }
    }
    meter.flush();
    return seconds;
  }

  static MotionLevels levels(Second second) {
    return ((Second.Seen) second).levels();
  }

  /** Each second's class, or why it has none. */
  static String story(List<Second> seconds) {
    return seconds.stream()
        .map(
            s ->
                s instanceof Second.Unusable blind
                    ? blind.reason().name()
                    : levels(s).motion().name())
        .collect(Collectors.joining(" "))
        .toLowerCase(Locale.ROOT);
  }
}
