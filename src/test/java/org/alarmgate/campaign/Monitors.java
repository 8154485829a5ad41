package org.alarmgate.campaign;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Wire;

/**
 * Simulated monitors that send each message until it is acknowledged. Each alarm has a bed of its
 * own, in one of three units.
 */
final class Monitors implements AutoCloseable {
  private static final int CONNECTIONS = 4;

  /** Between one monitor's alarms, so that holds run out while the gateway is up. */
  private static final long PACE_NANOS = TimeUnit.MILLISECONDS.toNanos(30);

  private static final String SIGNAL = Hl7.waveGroup(-20, 0);

  private final Target gateway;
  private final Checker checker;
  private final Duration timeout;
  private final Semaphore allowance = new Semaphore(0);
  private final AtomicInteger raised = new AtomicInteger();
  private final AtomicInteger refused = new AtomicInteger();
  private final ExecutorService threads = Executors.newFixedThreadPool(CONNECTIONS);
  private final List<Future<?>> work = new ArrayList<>();

  Monitors(Target gateway, Checker checker, int alarms, long seed, Duration timeout) {
    this.timeout = timeout;
    this.gateway = gateway;
    this.checker = checker;
    for (int i = 0; i < CONNECTIONS; i++) {
      work.add(threads.submit(new Monitor(i, alarms, new Random(seed * 31 + i))));
    }
  }

  void allow(int alarms) {
    allowance.release(alarms);
  }

  int raised() {
    return raised.get();
  }

  int refused() {
    return refused.get();
  }

  void awaitDone() throws Exception {
    for (Future<?> each : work) {
      each.get(10, TimeUnit.MINUTES);
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
    await().atMost(timeout.plusMinutes(1)).until(threads::isTerminated);
  }

  private final class Monitor implements Callable<Void> {
    private record End(int due, int alarm, String event) {}

    private final int first;
    private final int alarms;
    private final Random random;
    private final Queue<End> ends = new PriorityQueue<>(Comparator.comparingInt(End::due));
    private Wire wire;
    private int port;

    Monitor(int first, int alarms, Random random) {
      this.first = first;
      this.alarms = alarms;
      this.random = random;
    }

    @Override
    public Void call() throws Exception {
      for (int alarm = first; alarm < alarms; alarm += CONNECTIONS) {
        allowance.acquire();
        raise(alarm);
        raised.incrementAndGet();
        while (!ends.isEmpty()
            && (ends.element().due() <= alarm || alarm + CONNECTIONS >= alarms)) {
          end(ends.remove());
        }
        LockSupport.parkNanos(PACE_NANOS);
      }
      wire.close();
      return null;
    }

    private void raise(int alarm) throws InterruptedException {
      Hl7 bed = bed(alarm);
      int sort = random.nextInt(100);
      String event =
          sort < 3 ? Hl7.VT : sort < 30 ? Hl7.SPO2 : sort < 60 ? Hl7.ASYSTOLE : Hl7.LEAD_OFF;
      if (event.equals(Hl7.VT)) {
        send(bed.header("ORU^R01^ORU_R01", 0) + SIGNAL);
      }
      send(new Checker.Id(alarm, false), message(bed, event, "start", 0));
      if (random.nextBoolean()) {
        ends.add(new End(alarm + random.nextInt(300), alarm, event));
      }
    }

    private void end(End end) throws InterruptedException {
      Hl7 bed = bed(end.alarm());
      if (end.event().equals(Hl7.VT) || end.event().equals(Hl7.SPO2)) {
        send(bed.waves(0, 1));
      }
      send(new Checker.Id(end.alarm(), true), message(bed, end.event(), "end", 1));
    }

    private static Hl7 bed(int alarm) {
      return new Hl7("MONITOR", "MRN-" + alarm, Checker.unitOf(alarm) + "^^" + alarm);
    }

    private static String message(Hl7 bed, String event, String phase, int second) {
      return event.equals(Hl7.SPO2)
          ? bed.limit(event, 88, "90-100", phase, "PM", second)
          : bed.alarm(event, "A", phase, second);
    }

    private void send(Checker.Id id, String message) throws InterruptedException {
      send(message.replaceFirst("\\|C\\d+\\|", "|" + id + "|"));
      checker.acknowledged(id, gateway.upNanos());
      checker.route(id, port, gateway.isSplit());
    }

    private void send(String message) throws InterruptedException {
      while (!Thread.interrupted()) {
        try {
          if (wire == null) {
            port = gateway.port();
            wire = new Wire(port).waiting(timeout);
          }
          if (wire.send(message).contains("MSA|CA|")) {
            return;
          }
          refused.incrementAndGet();
        } catch (IOException down) {
          hangUp();
        }
        LockSupport.parkNanos(4 * PACE_NANOS);
      }
      throw new InterruptedException();
    }

    private void hangUp() {
      try (Wire broken = wire) {
        wire = null;
      } catch (IOException alreadyClosed) {
        // Nothing is left to do with it.
      }
    }
  }
}
