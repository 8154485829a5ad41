package org.alarmgate.cli.simulation;

import java.io.PrintWriter;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.alarmgate.cli.common.TaskProgress;

/** A bar that redraws itself on a terminal, and is an occasional line anywhere else. */
final class ReplayProgress implements AutoCloseable {
  private static final int STEPS_PER_RECORD = 1000;
  private static final int WIDTH = 79;

  private final boolean terminal = TaskProgress.inTerminal();

  private final PrintWriter err;
  private final ProgressBar bar;
  private String lastLine = "";

  ReplayProgress(int records, PrintWriter err) {
    this.err = err;
    this.bar =
        new ProgressBarBuilder()
            .setTaskName("Replaying")
            .setInitialMax((long) records * STEPS_PER_RECORD)
            .setUnit(" records", STEPS_PER_RECORD)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(terminal ? 250 : 5000)
            .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
            .build();
  }

  /** Takes the share of one record that has been played, from one thread. */
  DoubleConsumer forRecord() {
    AtomicLong counted = new AtomicLong();
    return share -> {
      long steps = (long) (share * STEPS_PER_RECORD);
      bar.stepBy(steps - counted.getAndSet(steps));
    };
  }

  private synchronized void draw(String line) {
    if (terminal) {
      err.print(line + "\r");
    } else if (!line.equals(lastLine)) {
      err.println(line);
    }
    lastLine = line;
    err.flush();
  }

  /** Prints a line without running it into the bar. */
  synchronized void println(PrintWriter writer, String line) {
    if (terminal) {
      draw(" ".repeat(WIDTH));
    }
    writer.println(line);
    writer.flush();
  }

  @Override
  public void close() {
    bar.close();
    if (terminal) {
      err.println();
    }
  }
}
