package org.alarmgate.simulator;

import java.time.Clock;
import java.time.Duration;
import java.util.Iterator;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.alarmgate.alarm.DeliveryException;

/** Plays admissions in real time to a gateway on this machine, a monitor and a thread for each. */
public final class Ward {
  /** A monitor starts this long before its alarm, to send the bed's history first. */
  private static final Duration LEAD = Duration.ofSeconds(2);

  private static final Duration RETRY_FOR = Duration.ofSeconds(5);

  private final Clock clock;
  private final int port;
  private final Fates fates;

  public Ward(Clock clock, int port, Fates fates) {
    this.clock = clock;
    this.port = port;
    this.fates = fates;
  }

  /** Plays until every stay is over or the time is up, and returns what is left of the time. */
  public Duration run(Iterator<Admission> admissions, Duration limit) throws InterruptedException {
    long opened = System.nanoTime();
    Function<Duration, Duration> until = moment -> moment.minusNanos(System.nanoTime() - opened);
    ExecutorService monitors = Executors.newCachedThreadPool();
    try {
      while (admissions.hasNext()) {
        Admission next = admissions.next();
        if (next.due().compareTo(limit) >= 0) {
          sleep(until.apply(limit));
          break;
        }
        sleep(until.apply(next.due().minus(LEAD)));
        fates.expect(next.stay());
        Pace pace = Pace.alarmingIn(clock, next.stay(), until.apply(next.due()));
        monitors.execute(() -> play(next.stay(), pace));
      }
      monitors.shutdown();
      monitors.awaitTermination(until.apply(limit).toMillis(), TimeUnit.MILLISECONDS);
      return until.apply(limit);
    } finally {
      monitors.shutdownNow();
      monitors.awaitTermination(RETRY_FOR.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  private void play(Stay stay, Pace pace) {
    Monitor monitor = new Monitor("127.0.0.1", port, RETRY_FOR);
    try {
      monitor.play(stay, pace, share -> {}).firstRefusal().ifPresent(why -> fates.fault(stay, why));
    } catch (DeliveryException e) {
      fates.fault(stay, String.valueOf(e.getMessage()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void sleep(Duration time) throws InterruptedException {
    Thread.sleep(Math.max(0, time.toMillis()));
  }
}
