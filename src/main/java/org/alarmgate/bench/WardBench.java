package org.alarmgate.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import org.HdrHistogram.Histogram;
import org.alarmgate.alarm.Priority;

/** One gateway as its ward grows: latency, CPU and memory at each size, then a burst and a soak. */
public final class WardBench {
  private static final int BURST = 500;
  private static final int WARM_UP_SECONDS = 30;
  private static final int SOAK_STEP_SECONDS = 120;
  private static final double MB = 1e6;

  private WardBench() {}

  /** Measures one bed, a tenth of {@code beds} and all of them, for {@code time} each. */
  public static void run(
      ServerProcess.Launcher launcher,
      Patients patients,
      int beds,
      Duration time,
      Duration soak,
      PrintWriter out)
      throws IOException, InterruptedException {
    int seconds = (int) time.toSeconds();
    try (WardLoad ward = new WardLoad(patients);
        ServerProcess gateway =
            new ServerProcess(launcher.command("gateway", ward.nurseCallUrl()))) {
      ward.connect(List.of(gateway.port()));
      ward.admit(1);
      WardLoad.Arrived first = first(ward);
      out.printf(
          Locale.ROOT,
          "start    first alarm out in %.0f ms, %s%n",
          first.nanos() / 1e6,
          first.scored() ? "scored" : "unscored");
      var unusedWarmUp = ward.stream(Math.min(seconds, WARM_UP_SECONDS));
      long emptyHeap = gateway.liveHeap();
      for (int size : new TreeSet<>(List.of(1, Math.max(1, beds / 10), beds))) {
        ward.admit(size);
        long heap = gateway.liveHeap();
        var unusedSettling = ward.stream(Math.min(seconds, 5));
        Duration cpu = gateway.cpu();
        List<WardLoad.Arrived> alarms = ward.stream(seconds);
        Histogram ms = WardLoad.latencies(alarms);
        out.printf(
            Locale.ROOT,
            "ward     %,5d beds: %s, %s; %.2f cores%s%n",
            size,
            spread(ms),
            scored(alarms),
            gateway.cpu().minus(cpu).toMillis() / 1e3 / seconds,
            size == 1
                ? ""
                : String.format(
                    Locale.ROOT, ", %.2f MB a bed", (heap - emptyHeap) / MB / (size - 1)));
      }
      List<WardLoad.Arrived> late = ward.streamLate(seconds);
      out.printf(
          Locale.ROOT,
          "late     blocks up to 1 s late: %s, %s%n",
          spread(WardLoad.latencies(late)),
          scored(late));
      List<WardLoad.Arrived> burst = ward.burst(BURST);
      for (Priority priority : List.of(Priority.HIGH, Priority.MEDIUM)) {
        List<WardLoad.Arrived> some =
            burst.stream().filter(alarm -> alarm.priority() == priority).toList();
        out.printf(
            Locale.ROOT,
            "burst    %-6s %s, %s%n",
            priority,
            spread(WardLoad.latencies(some)),
            scored(some));
      }
      for (long done = SOAK_STEP_SECONDS; done <= soak.toSeconds(); done += SOAK_STEP_SECONDS) {
        List<WardLoad.Arrived> alarms = ward.stream(SOAK_STEP_SECONDS);
        out.printf(
            Locale.ROOT,
            "soak     %3d min: live heap %,.0f MB; %s%n",
            done / 60,
            gateway.liveHeap() / MB,
            spread(WardLoad.latencies(alarms)));
      }
    }
  }

  private static WardLoad.Arrived first(WardLoad ward) throws IOException, InterruptedException {
    ward.raiseAll(1, System.nanoTime());
    return ward.await(1).get(0);
  }

  static String spread(Histogram nanos) {
    return String.format(
        Locale.ROOT,
        "mean %.1f, median %.1f, 99%% %.1f, worst %.1f ms",
        nanos.getMean() / 1e6,
        nanos.getValueAtPercentile(50) / 1e6,
        nanos.getValueAtPercentile(99) / 1e6,
        nanos.getMaxValue() / 1e6);
  }

  static String scored(List<WardLoad.Arrived> alarms) {
    return alarms.stream().filter(WardLoad.Arrived::scored).count()
        + " of "
        + alarms.size()
        + " scored";
  }
}
