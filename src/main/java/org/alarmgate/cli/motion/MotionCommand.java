package org.alarmgate.cli.motion;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.cli.common.TaskProgress;
import org.alarmgate.motion.MotionPlot;
import org.alarmgate.motion.Recording;
import org.alarmgate.motion.Region;
import org.alarmgate.motion.Second;
import org.alarmgate.signal.MotionLevels;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code alarmgate motion}. */
@Command(
    name = "motion",
    description = "Measures motion in a bed and beside it, a CSV row for each second of a video.")
public final class MotionCommand implements Callable<Integer> {
  /** Red, since without evidence an alarm is taken as real. */
  private static final MotionLevels NO_EVIDENCE = new MotionLevels(0, 0, 0);

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "VIDEO", description = "MP4, AVI or MJPEG; with ffmpeg, most others.")
  private Path video;

  @Option(
      names = "--bed",
      required = true,
      paramLabel = "X,Y,W,H",
      description = "The bed's left and top edges, width and height, in the video's pixels.")
  private String bed;

  @Option(
      names = "--plot",
      paramLabel = "FILE.png",
      description = "Also draws the regions on the first frame, and their three traces.")
  private @Nullable Path plot;

  @Override
  public Integer call() {
    Region region = Region.parse(bed);
    if (plot != null) {
      requireWritable(plot);
    }
    Recording recording = Recording.of(video, region, new Messages());
    if (plot != null) {
      draw(recording, plot);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println("second,bed,left,right,class");
    for (Second second : recording.seconds()) {
      MotionLevels levels = second instanceof Second.Seen seen ? seen.levels() : NO_EVIDENCE;
      out.printf(
          Locale.ROOT,
          "%d,%.2f,%.2f,%.2f,%s%n",
          second.number(),
          levels.bed(),
          levels.left(),
          levels.right(),
          levels.motion());
    }
    noteBlindSeconds(recording.seconds());
    return Exit.OK;
  }

  /** The ending also keeps a slip from overwriting the video. */
  private static void requireWritable(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".png") || Files.isDirectory(file)) {
      throw new BadInputException("--plot: is " + file + ", expected a file that ends in .png");
    }
    if (folder == null || !Files.isDirectory(folder)) {
      throw new BadInputException("--plot: the folder of " + file + " does not exist");
    }
  }

  private void draw(Recording recording, Path file) {
    MotionPlot picture = new MotionPlot(recording);
    try {
      Files.write(file, picture.png());
    } catch (IOException e) {
      throw new BadInputException("--plot: " + file + " cannot be written (" + e + ")", e);
    }
    if (!picture.isLabelled()) {
      tell("no font is installed, so the plot has no words; from the top: left, bed, right, class");
    }
  }

  private void noteBlindSeconds(List<Second> seconds) {
    int first = 0;
    for (int i = 0; i < seconds.size(); i++) {
      if (!(seconds.get(i) instanceof Second.Unusable blind)) {
        first = i + 1;
      } else if (i + 1 == seconds.size()
          || !seconds.get(i + 1).equals(new Second.Unusable(i + 1, blind.reason()))) {
        String which = first == i ? "second " + i : "seconds " + first + " to " + i;
        tell(which + ": no evidence, " + blind.reason() + "; printed as 0 and red");
        first = i + 1;
      }
    }
  }

  private void tell(String text) {
    spec.commandLine().getErr().println("alarmgate: " + text);
  }

  private final class Messages implements Recording.Listener {
    private static final int SECONDS_A_LINE = 60;

    private final TaskProgress bar = new TaskProgress(spec.commandLine().getErr());

    @Override
    public void progress(int seconds, int total) {
      if (seconds <= total) {
        bar.report("seconds", seconds, total);
      } else if (seconds % SECONDS_A_LINE == 0) {
        spec.commandLine().getErr().println("seconds " + seconds);
      }
    }

    @Override
    public void note(String text) {
      tell(video + ": " + text);
    }
  }
}
