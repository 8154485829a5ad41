package org.alarmgate.bench;

import java.io.IOException;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.simulator.StandInNurseCall;

/**
 * Beds that stream to a gateway on a schedule which no slow answer can delay, and the nurse call
 * that times its alarms. A latency counts from when its alarm was due to be sent.
 */
final class WardLoad implements AutoCloseable {
  private static final int CONNECTIONS = 20;
  static final int ALARMS_A_SECOND = 10;
  private static final int ALARM_SECONDS = 5;
  private static final int TICKS_A_SECOND = 200;
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

  /** An alarm as it reached nurse call. */
  record Arrived(Priority priority, long nanos, boolean scored) {}

  private record Due(Priority priority, long nanos) {}

  private record Open(String id, int bed) {}

  private final Map<String, Due> owed = new ConcurrentHashMap<>();
  private final BlockingQueue<Arrived> arrived = new LinkedBlockingQueue<>();
  private final List<LoadConnection> stations = new ArrayList<>();
  private final StandInNurseCall nurseCall;
  private final Random random = new Random(1);
  private final Patients patients;

  /** By bed, the second up to which its signal has been sent. */
  private int[] reached = {};

  /** The longest that a block takes to come, in seconds. Each bed has its own share of it. */
  private double maxLateness;

  private int lastTick;

  private long alarms;

  WardLoad(Patients patients) throws IOException {
    this.patients = patients;
    Map<String, Due> due = owed;
    BlockingQueue<Arrived> pages = arrived;
    nurseCall =
        new StandInNurseCall(
            Clock.systemUTC(),
            message -> {
              long now = System.nanoTime();
              Due was = due.remove(message.controlId());
              if (was != null) {
                pages.add(
                    new Arrived(
                        was.priority(),
                        now - was.nanos(),
                        message.observation("ALG_PROBABILITY").isPresent()));
              }
            });
  }

  String nurseCallUrl() {
    return nurseCall.url();
  }

  /** From now on, the beds are spread over these ports. */
  void connect(List<Integer> ports) throws IOException, InterruptedException {
    for (LoadConnection connection : stations) {
      connection.awaitAcks();
      connection.close();
    }
    stations.clear();
    for (int i = 0; i < CONNECTIONS; i++) {
      stations.add(
          new LoadConnection(ports.get(i % ports.size()), patients, Integer.MAX_VALUE / 2));
    }
  }

  /** Adds beds until there are this many, each with a full history sent as fast as it is taken. */
  void admit(int beds) throws IOException, InterruptedException {
    int known = reached.length;
    reached = Arrays.copyOf(reached, Math.max(beds, known));
    for (int second = 0; second < Patients.SECONDS + 20; second++) {
      for (int bed = known; bed < beds; bed++) {
        connection(bed).wave(bed, reached[bed]++);
      }
    }
    for (LoadConnection connection : stations) {
      connection.awaitAcks();
    }
  }

  /**
   * Every bed sends a message a second, and ten alarms a second start and, five seconds later, end.
   */
  List<Arrived> stream(int seconds) throws IOException, InterruptedException {
    return stream(seconds, true);
  }

  List<Arrived> stream(int seconds, boolean alarming) throws IOException, InterruptedException {
    return stream(seconds, alarming, 0);
  }

  /** Likewise, with every block up to a second late. */
  List<Arrived> streamLate(int seconds) throws IOException, InterruptedException {
    maxLateness = 1;
    try {
      return stream(seconds);
    } finally {
      maxLateness = 0;
    }
  }

  /** Alarms all at once while the beds stream, a bed each as far as the beds go. */
  List<Arrived> burst(int count) throws IOException, InterruptedException {
    return stream(3, false, count);
  }

  private List<Arrived> stream(int seconds, boolean alarming, int burst)
      throws IOException, InterruptedException {
    Deque<Open> open = new ArrayDeque<>();
    long began = System.nanoTime();
    for (int tick = 0; tick < seconds * TICKS_A_SECOND; tick++) {
      long due = began + tick * (SECOND / TICKS_A_SECOND);
      while (due - System.nanoTime() > 0) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
      lastTick = tick;
      for (int bed = tick % TICKS_A_SECOND; bed < reached.length; bed += TICKS_A_SECOND) {
        connection(bed).wave(bed, reached[bed]++);
      }
      if (tick == TICKS_A_SECOND) {
        raiseAll(burst, due);
      }
      int phase = tick % (TICKS_A_SECOND / ALARMS_A_SECOND);
      if (phase == 0 && alarming) {
        open.add(raise(random.nextInt(reached.length), Priority.HIGH, due));
      } else if (phase == TICKS_A_SECOND / ALARMS_A_SECOND / 2
          && open.size() > ALARM_SECONDS * ALARMS_A_SECOND) {
        Open oldest = open.remove();
        connection(oldest.bed())
            .alarm(oldest.bed(), now(oldest.bed()), oldest.id(), Phase.END, Priority.HIGH);
      }
    }
    return await(alarming ? seconds * ALARMS_A_SECOND : burst);
  }

  /** A burst that the caller is to {@link #await}. Every fifth alarm is of high priority. */
  void raiseAll(int count, long dueNanos) throws IOException, InterruptedException {
    for (int i = 0; i < count; i++) {
      var unused =
          raise(i % reached.length, i % 5 == 0 ? Priority.HIGH : Priority.MEDIUM, dueNanos);
    }
  }

  /** In nanoseconds. */
  static Histogram latencies(List<Arrived> alarms) {
    Histogram histogram = new Histogram(3);
    alarms.forEach(alarm -> histogram.recordValue(alarm.nanos()));
    return histogram;
  }

  @Override
  public void close() throws IOException {
    try (nurseCall) {
      for (LoadConnection connection : stations) {
        connection.close();
      }
    }
  }

  private Open raise(int bed, Priority priority, long dueNanos)
      throws IOException, InterruptedException {
    String id = "A" + ++alarms;
    owed.put(id, new Due(priority, dueNanos));
    connection(bed).alarm(bed, now(bed), id, Phase.START, priority);
    return new Open(id, bed);
  }

  /**
   * The time on a bed's clock, in seconds. An alarm is stamped when it is sent, between two blocks.
   */
  private double now(int bed) {
    double sinceBlock = (double) Math.floorMod(lastTick - bed, TICKS_A_SECOND) / TICKS_A_SECOND;
    return reached[bed] + sinceBlock + maxLateness * new SplittableRandom(bed).nextDouble();
  }

  List<Arrived> await(int count) throws IOException, InterruptedException {
    List<Arrived> all = new ArrayList<>();
    while (all.size() < count) {
      Arrived next = arrived.poll(1, TimeUnit.MINUTES);
      if (next == null) {
        throw new IOException((count - all.size()) + " alarms did not reach nurse call");
      }
      all.add(next);
    }
    return all;
  }

  private LoadConnection connection(int bed) {
    return stations.get(bed % CONNECTIONS);
  }
}
