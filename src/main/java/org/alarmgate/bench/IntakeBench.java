package org.alarmgate.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.alarmgate.simulator.StandInNurseCall;

/** How many waveform messages a second the gateway takes, beside the two {@link Baselines}. */
public final class IntakeBench {
  private static final int CONNECTIONS = 4;
  private static final int BEDS = 200;
  private static final int WINDOW = 32;

  private IntakeBench() {}

  /** Each server is saturated for twice {@code time}, of which the first half warms it up. */
  public static void run(
      ServerProcess.Launcher launcher, Patients patients, Duration time, PrintWriter out)
      throws IOException, InterruptedException {
    double[] rates = new double[3];
    List<String> kinds = List.of("stock", "bare", "gateway");
    try (StandInNurseCall nurseCall = new StandInNurseCall(Clock.systemUTC(), message -> {})) {
      for (int i = 0; i < rates.length; i++) {
        try (ServerProcess server =
            new ServerProcess(launcher.command(kinds.get(i), nurseCall.url()))) {
          rates[i] = saturate(server, patients, 0, time);
        }
        out.printf(Locale.ROOT, "intake   %-8s %,9.0f messages/s%n", kinds.get(i), rates[i]);
      }
    }
    out.printf(
        Locale.ROOT,
        "intake   gateway is %.0f times stock, and %.2f of bare%n",
        rates[2] / rates[0],
        rates[2] / rates[1]);
  }

  /** Gives messages a second. They are numbered from {@code first}, which sets their times. */
  static double saturate(ServerProcess server, Patients patients, int first, Duration time)
      throws IOException, InterruptedException {
    List<LoadConnection> stations = new ArrayList<>();
    try {
      for (int i = 0; i < CONNECTIONS; i++) {
        stations.add(new LoadConnection(server.port(), patients, WINDOW));
      }
      int warm = send(stations, first, time);
      long before = stations.stream().mapToLong(LoadConnection::acknowledged).sum();
      long began = System.nanoTime();
      var unused = send(stations, warm, time);
      double rate =
          (stations.stream().mapToLong(LoadConnection::acknowledged).sum() - before)
              * 1e9
              / (System.nanoTime() - began);
      // What is still queued would be in the way of the next measurement.
      for (LoadConnection connection : stations) {
        connection.awaitAcks();
      }
      return rate;
    } finally {
      for (LoadConnection connection : stations) {
        connection.close();
      }
    }
  }

  private static int send(List<LoadConnection> stations, int first, Duration time)
      throws IOException, InterruptedException {
    int number = first;
    for (long until = System.nanoTime() + time.toNanos(); System.nanoTime() - until < 0; number++) {
      stations.get(number % CONNECTIONS).wave(number % BEDS, number / BEDS);
    }
    return number;
  }
}
