package org.alarmgate.simulator;

import java.time.Clock;
import java.time.Duration;
import java.util.Iterator;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;
import org.alarmgate.alarm.DeliveryException;

/** Plays admissions in real time to a gateway on this machine, a monitor and a thread for each. */
public final class Ward {
  /** A monitor starts this long before its alarm, to send the bed's history first. */
  private static final Duration LEAD = Duration.ofSeconds(2);

  private static final Duration RETRY_FOR = Duration.ofSeconds(5);

  private final Clock clock;
  private final int port;
  private final OutcomeReporter reporter;
  private final Scenes scenes;

  public Ward(Clock clock, int port, OutcomeReporter reporter, Scenes scenes) {
    this.scenes = scenes;
    this.clock = clock;
    this.port = port;
    this.reporter = reporter;
  }

  /**
   * Plays until every stay is over or the time is up, and returns what is left of the time. The
   * ward opens with the first alarm: a cold start then neither competes with other beds nor eats
   * into the limit.
   *
   * @param admissions at least one
   */
  public Duration run(Iterator<Admission> admissions, Duration limit) throws InterruptedException {
    ExecutorService monitors = Executors.newCachedThreadPool();
    try {
      admit(admissions.next().stay(), Duration.ZERO, monitors).await();
      long opened = System.nanoTime();
      scenes.open();
      UnaryOperator<Duration> until = moment -> moment.minusNanos(System.nanoTime() - opened);
      while (admissions.hasNext()) {
        Admission next = admissions.next();
        if (next.due().compareTo(limit) >= 0) {
          sleep(until.apply(limit));
          break;
        }
        sleep(until.apply(next.due().minus(LEAD)));
        admit(next.stay(), until.apply(next.due()), monitors);
      }
      monitors.shutdown();
      monitors.awaitTermination(until.apply(limit).toMillis(), TimeUnit.MILLISECONDS);
      return until.apply(limit);
    } finally {
      monitors.shutdownNow();
      monitors.awaitTermination(RETRY_FOR.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  /** The latch opens once the alarm has been sent, or the monitor has given up. */
  private CountDownLatch admit(Stay stay, Duration alarmIn, Executor monitors) {
    reporter.expect(stay);
    Pace pace = Pace.alarmingIn(clock, stay, alarmIn);
    CountDownLatch alarmed = new CountDownLatch(1);
    monitors.execute(() -> play(stay, pace, alarmed));
    return alarmed;
  }

  private void play(Stay stay, Pace pace, CountDownLatch alarmed) {
    double alarmShare = stay.cue().at().toNanos() / 1e9 / stay.seconds();
    DoubleConsumer progress =
        share -> {
          if (share >= alarmShare) {
            alarmed.countDown();
          }
        };
    try {
      Monitor.Counts counts = new Monitor("127.0.0.1", port, RETRY_FOR).play(stay, pace, progress);
      counts.firstRefusal().ifPresent(why -> reporter.fault(stay, why));
    } catch (DeliveryException e) {
      reporter.fault(stay, String.valueOf(e.getMessage()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      alarmed.countDown();
    }
  }

  private static void sleep(Duration time) throws InterruptedException {
    Thread.sleep(Math.max(0, time.toMillis()));
  }
}
