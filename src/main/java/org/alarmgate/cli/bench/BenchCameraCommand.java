package org.alarmgate.cli.bench;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.Words;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.motion.Recording;
import org.alarmgate.motion.Region;
import org.alarmgate.simulator.Scene;
import org.alarmgate.simulator.SceneRenderer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code alarmgate bench camera}. It counts thread CPU time, so other load matters little. */
@Command(
    name = "camera",
    description =
        "Measures how many cameras of 1024x640 and 13 frames a second one core handles, JPEG"
            + " decoding included.")
final class BenchCameraCommand implements Callable<Integer> {
  private static final int WIDTH = 1024;
  private static final int HEIGHT = 640;
  private static final int RATE = 13;
  private static final int FRAMES = 5 * RATE;

  /** Each scene is first played as often again, for the compiler to warm up. */
  private static final int PASSES = 3;

  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    SceneRenderer renderer = new SceneRenderer(WIDTH, HEIGHT);
    Region bed = Region.parse(renderer.bed());
    out.println("scene           kB a frame  CPU ms a frame  cameras a core");
    for (Scene scene : Scene.values()) {
      ByteArrayOutputStream stream = new ByteArrayOutputStream();
      for (int i = 0; i < FRAMES; i++) {
        stream.write(renderer.jpeg(scene, (double) i / RATE));
      }
      byte[] mjpeg = stream.toByteArray();
      var unusedWarmUp = millisPerFrame(mjpeg, bed);
      double millis = millisPerFrame(mjpeg, bed);
      out.printf(
          Locale.ROOT,
          "%-15s %10d %15.1f %15.1f%n",
          Words.of(scene),
          mjpeg.length / FRAMES / 1000,
          millis,
          1000 / millis / RATE);
    }
    return Exit.OK;
  }

  private static double millisPerFrame(byte[] mjpeg, Region bed) throws IOException {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long start = threads.getCurrentThreadCpuTime();
    for (int pass = 0; pass < PASSES; pass++) {
      Recording.ofMjpeg(new ByteArrayInputStream(mjpeg), RATE, bed);
    }
    return (threads.getCurrentThreadCpuTime() - start) / 1e6 / (PASSES * FRAMES);
  }
}
