package org.alarmgate.gateway.runtime;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Verdict;

/** The gateway's metrics. No label names a patient (S11). */
public final class Meters {
  private static final Duration[] BUCKETS =
      Stream.of(10, 25, 50, 100, 250, 500, 1000, 2500, 15_000, 65_000)
          .map(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final MeterRegistry registry;
  private final Map<String, Counter> messages = new ConcurrentHashMap<>();
  private final Timer scoring;
  private final Timer delay;
  private final BedMeters beds;

  public Meters(MeterRegistry registry) {
    this.registry = registry;
    this.beds = new BedMeters(registry);
    this.scoring = timer("alarmgate.scoring", "Features and inference for one assessment");
    this.delay = timer("alarmgate.delay", "From an alarm's arrival to its outcome, holds included");
    List.of("alarm", "waveform", "numerics", "rejected").forEach(this::messages);
  }

  public BedMeters beds() {
    return beds;
  }

  public void received(String type) {
    messages(type).increment();
  }

  public void scored(long nanos) {
    scoring.record(nanos, TimeUnit.NANOSECONDS);
  }

  public void decided(Outcome outcome, long delayNanos) {
    delay.record(delayNanos, TimeUnit.NANOSECONDS);
    if (outcome.alarm().kind().isArrhythmia()) {
      beds.decided(
          outcome.alarm().origin().bed(), outcome.assessment().verdict() != Verdict.UNSCORED);
    }
    count(
        "alarms",
        "Alarms, by their first outcome",
        "kind",
        outcome.alarm().kind().toString(),
        "verdict",
        outcome.assessment().verdict().toString(),
        "action",
        outcome.action().toString());
  }

  public void tried(String destination, String result) {
    count("deliveries", "Tries to deliver a message", "destination", destination, "result", result);
  }

  /** Adds one to the counter {@code alarmgate.NAME}. */
  public void count(String name, String description, String... tags) {
    Counter.builder("alarmgate." + name)
        .description(description)
        .tags(tags)
        .register(registry)
        .increment();
  }

  public void gauge(String name, String description, Supplier<Number> value, String... tags) {
    Gauge.builder("alarmgate." + name, value)
        .description(description)
        .tags(tags)
        .register(registry);
  }

  /** How many alarms are held, messages parked and technical alarms up. */
  public void gaugeAlarms(
      Supplier<Number> held, Supplier<Number> parked, Supplier<Number> technical) {
    gauge("held", "Alarms being held", held);
    gauge("parked", "Messages that a destination has refused for good", parked);
    gauge("troubles", "Technical alarms that the gateway has raised and not ended", technical);
  }

  /** Lets a gateway that is started again register its own gauges. */
  public void removeGauges() {
    beds.clear();
    registry.getMeters().stream()
        .filter(meter -> meter instanceof Gauge && meter.getId().getName().startsWith("alarmgate."))
        .forEach(registry::remove);
  }

  private Counter messages(String type) {
    return messages.computeIfAbsent(
        type,
        t ->
            Counter.builder("alarmgate.messages")
                .description("Messages received")
                .tag("type", t)
                .register(registry));
  }

  private Timer timer(String name, String description) {
    return Timer.builder(name)
        .description(description)
        .serviceLevelObjectives(BUCKETS)
        .register(registry);
  }
}
