package org.alarmgate.campaign;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicBoolean;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.camel.ComponentInternals;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;
import org.apache.camel.CamelContext;
import org.apache.camel.CamelContextAware;

/**
 * A bean inside the gateway's process that is its wall clock and stands before its model, and makes
 * them fail as lines on standard input say.
 */
public final class FaultInjector extends Clock implements CamelContextAware {
  /** The check of an edited route file makes another of these beans, which must read no orders. */
  private static final AtomicBoolean LISTENING = new AtomicBoolean();

  private volatile long offsetSeconds;
  private volatile String model = "works";

  private CamelContext context;

  public FaultInjector() {
    Thread listener =
        new Thread(
            () ->
                new BufferedReader(new InputStreamReader(System.in, UTF_8))
                    .lines()
                    .forEach(this::obey));
    listener.setDaemon(true);
    if (!LISTENING.getAndSet(true)) {
      listener.start();
    }
  }

  @Override
  public void setCamelContext(CamelContext context) {
    this.context = context;
    ComponentInternals.replace(context, this, this::around);
  }

  @Override
  public CamelContext getCamelContext() {
    return context;
  }

  private synchronized void obey(String line) {
    if (line.matches("-?\\d+")) {
      offsetSeconds = Long.parseLong(line);
    } else {
      model = line;
      notifyAll();
    }
  }

  private Scorer around(Scorer real) {
    return new Scorer() {
      @Override
      public String model() {
        return real.model();
      }

      @Override
      public Assessment assess(Kind kind, Evidence evidence) {
        misbehave();
        return real.assess(kind, evidence);
      }
    };
  }

  private synchronized void misbehave() {
    if (model.equals("throws")) {
      throw new IllegalStateException("planted");
    }
    try {
      while (model.equals("hangs")) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public Instant instant() {
    return Instant.now().plusSeconds(offsetSeconds);
  }

  @Override
  public ZoneId getZone() {
    return ZoneOffset.UTC;
  }

  @Override
  public Clock withZone(ZoneId zone) {
    return this;
  }
}
