package org.alarmgate.bench;

import java.io.PrintWriter;
import java.time.Instant;
import org.HdrHistogram.Histogram;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;

/** Features and inference for one alarm with five minutes of history, on one thread. */
public final class ScoringBench {
  private static final int ALARMS = 400;

  private ScoringBench() {}

  public static void run(Scorer model, Patients patients, PrintWriter out) {
    Histogram nanos = new Histogram(3);
    // The first half warms the compiler up.
    for (int i = -ALARMS; i < ALARMS; i++) {
      Patients.Subject patient = patients.of(i + ALARMS);
      long began = System.nanoTime();
      var unused =
          model.assess(
              patient.kind(),
              Evidence.at(Instant.ofEpochSecond(Patients.SECONDS), patient.waveforms()));
      if (i >= 0) {
        nanos.recordValue(System.nanoTime() - began);
      }
    }
    out.println("scoring  " + WardBench.spread(nanos));
  }
}
