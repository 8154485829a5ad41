package org.alarmgate.simulator;

import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;

/** An endless, seeded supply of simulated patients, each with one alarm. */
public final class SimulatedWard {
  private record Slot(int second, Scenario scenario) {}

  /** Ordered so that the first 20 s show every fate that an alarm can have. */
  private static final List<Slot> ROUND =
      List.of(
          new Slot(0, Scenario.VENTRICULAR_TACHYCARDIA),
          new Slot(2, Scenario.TAPPING),
          new Slot(3, Scenario.ELECTRODE_MOTION),
          new Slot(6, Scenario.LOW_AMPLITUDE),
          new Slot(9, Scenario.ASYSTOLE),
          new Slot(11, Scenario.LOOSE_LEAD),
          new Slot(18, Scenario.LEAD_OFF),
          new Slot(23, Scenario.VENTRICULAR_FIBRILLATION),
          new Slot(29, Scenario.BRADYCARDIA),
          new Slot(35, Scenario.TACHYCARDIA));

  private static final int ROUND_SECONDS = 42;
  private static final int HISTORY_SECONDS = 60;

  /**
   * Enough that a bed stands empty for over five minutes, so no patient inherits an alarm count.
   */
  private static final int BEDS = 99;

  private SimulatedWard() {}

  /** In the order in which they are due; each is simulated when it is asked for. */
  public static Iterator<Admission> admissions(long seed) {
    Random seeds = new Random(seed);
    return IntStream.iterate(0, n -> n + 1)
        .mapToObj(n -> admission(n, seeds.nextLong()))
        .iterator();
  }

  private static Admission admission(int number, long seed) {
    Slot slot = ROUND.get(number % ROUND.size());
    String bed = Integer.toString(number % BEDS + 1);
    Origin origin =
        new Origin(
            "ALARMGATE_SIMULATOR",
            "SIMULATED-MONITOR-" + bed,
            new Bed("SIMULATED", "", bed, ""),
            new Patient("SIMULATED-" + (number + 1), "SIMULATOR"));
    return new Admission(
        Duration.ofSeconds((long) (number / ROUND.size()) * ROUND_SECONDS + slot.second()),
        Stay.simulated(origin, slot.scenario(), HISTORY_SECONDS, seed));
  }
}
