package org.alarmgate.testing;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.OptionalDouble;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.config.PolicyFile;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Histories;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.lifecycle.ScoringService;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.policy.Policy;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;

/** Made-up alarms as the engine takes them, and an engine whose model calls every one false. */
public final class TestAlarms {
  private TestAlarms() {}

  public static List<Item> items(String message) {
    return new Hl7Reader(ZoneOffset.UTC).read(Hl7.bytes(message)).decoded().items();
  }

  /** A message that comes now, without its bed's signal. */
  public static Arrival arrival(String message, ManualLoop loop) {
    return new Arrival(
        (Item.AlarmReport) items(message).get(0),
        Hl7.bytes(message),
        true,
        BedView.EMPTY,
        loop.clock.instant(),
        loop.nanos());
  }

  /** In delay mode with the shipped policy. Scoring takes no time. */
  public static AlarmTracker.Factory trackers(Histories histories, Clock clock) {
    Scorer model =
        new Scorer() {
          @Override
          public String model() {
            return "scripted/1";
          }

          @Override
          public Assessment assess(Kind kind, Evidence evidence) {
            return new Assessment(
                Verdict.LIKELY_FALSE, OptionalDouble.of(0.01), "scripted", model());
          }
        };
    Meters meters = new Meters(new SimpleMeterRegistry());
    ScoringService scoring =
        new ScoringService(
            model,
            histories,
            (urgency, job) -> job.run(),
            (id, kind, evidence) -> {},
            Duration.ofSeconds(1),
            meters);
    Policy policy = PolicyFile.read(Path.of("routes/policy.yaml"));
    return (loop, store) ->
        new AlarmTracker(loop, store, scoring, policy::holding, new Census(), clock, meters);
  }
}
