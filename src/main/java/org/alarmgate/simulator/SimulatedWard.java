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
  private record Slot(int second, Script scenario) {}

  /** Ordered so that the first 20 s show every fate that an alarm can have. */
  private static final List<Slot> ROUND =
      List.of(
          new Slot(0, Scenario.VENTRICULAR_TACHYCARDIA),
          new Slot(2, Scenario.TAPPING),
          new Slot(3, Scenario.ELECTRODE_MOTION),
          new Slot(5, LimitScenario.FLUSH),
          new Slot(6, Scenario.LOW_AMPLITUDE),
          new Slot(8, LimitScenario.PROBE_HANDLED),
          new Slot(9, Scenario.ASYSTOLE),
          new Slot(10, LimitScenario.DESATURATION),
          new Slot(11, Scenario.LOOSE_LEAD),
          new Slot(18, Scenario.LEAD_OFF),
          new Slot(23, Scenario.VENTRICULAR_FIBRILLATION),
          new Slot(26, LimitScenario.HYPOTENSION),
          new Slot(32, Scenario.BRADYCARDIA),
          new Slot(38, LimitScenario.ZEROING),
          new Slot(44, Scenario.TACHYCARDIA),
          new Slot(50, LimitScenario.AGITATION));

  private static final int ROUND_SECONDS = 60;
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

  /** What goes on at a bed, at a time counted from the ward's first alarm. */
  public static Scene scene(String bed, Duration sinceOpening) {
    double time = sinceOpening.toMillis() / 1000.0;
    int round = (int) (time / ROUND_SECONDS);
    // An episode reaches no further than into the rounds next to its own.
    return IntStream.range(Math.max(0, round - 1) * ROUND.size(), (round + 2) * ROUND.size())
        .filter(number -> bed(number).equals(bed))
        .mapToObj(
            number -> Episode.alarmingAt(slot(number).scenario(), dueSecond(number)).scene(time))
        .findFirst()
        .orElse(Scene.STILL);
  }

  private static Slot slot(int number) {
    return ROUND.get(number % ROUND.size());
  }

  private static String bed(int number) {
    return Integer.toString(number % BEDS + 1);
  }

  private static int dueSecond(int number) {
    return number / ROUND.size() * ROUND_SECONDS + slot(number).second();
  }

  private static Admission admission(int number, long seed) {
    String bed = bed(number);
    Origin origin =
        new Origin(
            "ALARMGATE_SIMULATOR",
            "SIMULATED-MONITOR-" + bed,
            new Bed("SIMULATED", "", bed, ""),
            new Patient("SIMULATED-" + (number + 1), "SIMULATOR"));
    return new Admission(
        Duration.ofSeconds(dueSecond(number)),
        Stay.simulated(origin, slot(number).scenario(), HISTORY_SECONDS, seed));
  }
}
