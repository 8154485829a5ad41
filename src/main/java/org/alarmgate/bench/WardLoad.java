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
    Deque<Open> open = new ArrayDeque<>();
    long began = System.nanoTime();
    for (int tick = 0; tick < seconds * TICKS_A_SECOND; tick++) {
      long due = began + tick * (SECOND / TICKS_A_SECOND);
      while (due - System.nanoTime() > 0) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
      for (int bed = tick % TICKS_A_SECOND; bed < reached.length; bed += TICKS_A_SECOND) {
        connection(bed).wave(bed, reached[bed]++);
      }
      int phase = tick % (TICKS_A_SECOND / ALARMS_A_SECOND);
      if (phase == 0 && alarming) {
        open.add(raise(random.nextInt(reached.length), Priority.HIGH, due));
      } else if (phase == TICKS_A_SECOND / ALARMS_A_SECOND / 2
          && open.size() > ALARM_SECONDS * ALARMS_A_SECOND) {
        Open oldest = open.remove();
        connection(oldest.bed())
            .alarm(oldest.bed(), reached[oldest.bed()], oldest.id(), Phase.END, Priority.HIGH);
      }
    }
    return await(alarming ? seconds * ALARMS_A_SECOND : 0);
  }

  /** Alarms all at once, a bed each as far as the beds go; every fifth is of high priority. */
  List<Arrived> burst(int count) throws IOException, InterruptedException {
    raiseAll(count, System.nanoTime());
    return await(count);
  }

  /** A burst that the caller is to {@link #await}. */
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
    connection(bed).alarm(bed, reached[bed], id, Phase.START, priority);
    return new Open(id, bed);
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
