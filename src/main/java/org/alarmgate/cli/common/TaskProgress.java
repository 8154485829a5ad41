package org.alarmgate.cli.common;

import java.io.PrintWriter;
import org.alarmgate.training.Progress;

/** Shows long tasks on standard error: one bar in a terminal, a line every quarter in a log. */
public final class TaskProgress implements Progress {
  private static final int WIDTH = 30;

  private final PrintWriter err;
  private final boolean terminal = inTerminal();

  public TaskProgress(PrintWriter err) {
    this.err = err;
  }

  @SuppressWarnings("SystemConsoleNull") // Console.isTerminal needs Java 22.
  public static boolean inTerminal() {
    return System.console() != null;
  }

  @Override
  public void report(String task, int done, int total) {
    if (terminal) {
      String bar = "#".repeat((int) ((long) WIDTH * done / total));
      err.print("\r" + task + " [" + bar + " ".repeat(WIDTH - bar.length()) + "] ");
      err.print(done + "/" + total + (done == total ? "\n" : ""));
    } else if (done == total || (total >= 20 && 4L * done / total > 4L * (done - 1) / total)) {
      err.println(task + " " + done + "/" + total);
    }
    err.flush();
  }
}
