package org.alarmgate.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.StoredAlarm;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.config.PolicyFile;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.Fault;
import org.alarmgate.gateway.delivery.DestinationState;
import org.alarmgate.gateway.delivery.LedgerAlarmStore;
import org.alarmgate.gateway.delivery.Outbox;
import org.alarmgate.gateway.delivery.OutboxFormat;
import org.alarmgate.gateway.delivery.OutboxOptions;
import org.alarmgate.gateway.delivery.Reachability;
import org.alarmgate.gateway.intake.Beds;
import org.alarmgate.gateway.intake.Intake;
import org.alarmgate.gateway.intake.LocalItemSink;
import org.alarmgate.gateway.intake.MessageSource;
import org.alarmgate.gateway.intake.UnmappedCodes;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.lifecycle.HoldPolicy;
import org.alarmgate.gateway.lifecycle.ScoringService;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.storage.LedgerQueue;
import org.alarmgate.gateway.supervision.DeliveryHealth;
import org.alarmgate.gateway.supervision.FeedTracker;
import org.alarmgate.gateway.supervision.TechnicalAlarms;
import org.alarmgate.gateway.supervision.WatchLimits;
import org.alarmgate.gateway.supervision.Watchdog;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.Outboxes;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Policy;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.ManualLoop;

/**
 * The real reader, histories, tracker, shipped policy and ledger, on a manual clock with a scripted
 * model.
 */
final class Rig implements AutoCloseable {
  static final Destination PAGER = new Destination("nurse-call", Destination.Role.PAGER);
  static final Destination RECORD = new Destination("ehr", Destination.Role.RECORD);
  static final Assessment FALSE = scored(Verdict.LIKELY_FALSE, 0.02);
  static final Assessment UNCERTAIN = scored(Verdict.UNCERTAIN, 0.3);
  static final Assessment TRUE = scored(Verdict.LIKELY_TRUE, 0.9);

  /** A message that became ready for a destination, and when. */
  record Sent(OutboundMessage outbound, long nanos) {
    Outcome outcome() {
      return outbound.outcome();
    }

    String text() {
      return new String(
          new OutboxOptions(PAGER, OutboxFormat.HL7, Optional.empty()).writer().apply(outbound),
          UTF_8);
    }
  }

  private static final List<Dialect> DIALECTS = new SiteFiles(Path.of("routes")).dialects();

  final ManualLoop loop = new ManualLoop();

  /** What the watchdog sees; the rig itself queues nothing in them. */
  final List<DestinationState> states = new ArrayList<>(List.of(state(PAGER), state(RECORD)));

  Watchdog watchdog;
  TechnicalAlarms technicalAlarms;
  UnmappedCodes unmapped;
  final List<Sent> pages = new ArrayList<>();
  final List<Sent> records = new ArrayList<>();
  final List<Evidence> shown = new ArrayList<>();
  Function<Evidence, Assessment> model = evidence -> FALSE;
  boolean modelHangs;
  Ledger ledger;
  AlarmTracker tracker;

  private final Supplier<Ledger> ledgers;
  private final Mode mode;
  private Intake intake;
  private LocalItemSink sink;
  LedgerQueue queue;

  Rig(Path folder, Mode mode) {
    this(() -> Ledger.open(folder), mode);
  }

  Rig(Supplier<Ledger> ledgers, Mode mode) {
    this.ledgers = ledgers;
    this.mode = mode;
    start();
  }

  static Assessment scored(Verdict verdict, double probability) {
    return new Assessment(verdict, OptionalDouble.of(probability), "scripted", "scripted/1");
  }

  DestinationState state(Destination destination) {
    return new DestinationState(
        destination, new Outbox(loop::nanos), new Reachability(loop::nanos), false);
  }

  /** The monitors' time, which runs with the loop's. */
  double now() {
    return loop.nanos() / 1e9;
  }

  /** Takes a message, and gives why it was refused, if it was. */
  Optional<Fault> send(String message) {
    byte[] bytes = Hl7.bytes(message);
    CompletableFuture<Optional<Fault>> taken =
        intake.take(
            new Hl7Reader(ZoneOffset.UTC, DIALECTS).read(bytes).decoded().items(),
            MessageSource.hl7(bytes, "192.0.2.1", Dialect.STANDARD),
            sink);
    loop.advance(Duration.ZERO);
    assertThat(taken).isDone();
    return taken.join();
  }

  /** Twenty seconds of signal up to now, then the start of an alarm. */
  void raise(Hl7 bed, String event, String id) {
    send(bed.waves(now() - 20, now()));
    send(bed.alarm(event, id, "start", now()));
  }

  /** Lets whole seconds pass, with a block of signal after each. */
  void stream(Hl7 bed, int seconds) {
    for (int i = 0; i < seconds; i++) {
      pass(1);
      send(bed.waves(now() - 1, now()));
    }
  }

  void pass(double seconds) {
    loop.advance(Duration.ofMillis(Math.round(seconds * 1000)));
  }

  /** The outcome of the one message that has paged. */
  Outcome onlyPage() {
    assertThat(pages).hasSize(1);
    return pages.get(0).outcome();
  }

  List<Phase> pagedPhases() {
    return pages.stream().map(page -> page.outcome().alarm().phase()).toList();
  }

  /** Loses everything but the ledger. */
  void crashAndRestart() {
    loop.dropTasks();
    ledger.close();
    start();
  }

  @Override
  public void close() {
    ledger.close();
  }

  private void start() {
    ledger = ledgers.get();
    Meters meters = new Meters(new SimpleMeterRegistry());
    Scorer scorer =
        new Scorer() {
          @Override
          public String model() {
            return "scripted/1";
          }

          @Override
          public Assessment assess(Kind kind, Evidence evidence) {
            shown.add(evidence);
            return model.apply(evidence);
          }
        };
    ScoringService.Pool pool =
        (urgency, job) -> {
          if (!modelHangs) {
            job.run();
          }
        };
    Beds beds = new Beds();
    ledger.admissions().loadInto(beds.census());
    ScoringService scoring =
        new ScoringService(
            scorer,
            beds.histories(),
            pool,
            (id, kind, evidence) -> {},
            Duration.ofSeconds(1),
            meters);
    queue = new LedgerQueue(ledger, Runnable::run, loop::nanos);
    loop.every(
        Duration.ofMillis(500),
        () -> {
          if (queue.isFailing()) {
            queue.check();
          }
        });
    LedgerAlarmStore store =
        new LedgerAlarmStore(queue, () -> List.of(PAGER, RECORD), message -> mode, this::ready);
    Policy policy = PolicyFile.read(Path.of("routes/policy.yaml"));
    tracker =
        new AlarmTracker(
            loop,
            store,
            scoring,
            HoldPolicy.of(mode, () -> policy),
            beds.census(),
            loop.clock,
            meters);
    WatchLimits limits =
        new WatchLimits(Duration.ofSeconds(30), Duration.ofSeconds(60), Duration.ofSeconds(60));
    FeedTracker feeds = new FeedTracker(loop::nanos, limits.feed());
    technicalAlarms = new TechnicalAlarms(tracker::take, limits, loop.clock, loop::nanos);
    watchdog = new Watchdog(() -> states, feeds, technicalAlarms);
    unmapped = new UnmappedCodes(loop.clock, meters, List::of, bed -> List.of());
    sink =
        new LocalItemSink(
            beds,
            tracker,
            loop,
            change -> queue.write(() -> ledger.admissions().apply(change)),
            () -> CompletableFuture.completedFuture(!queue.isFailing()),
            loop.clock);
    intake =
        new Intake(
            beds,
            feeds,
            unmapped,
            new DeliveryHealth(() -> states, queue::isFailing),
            loop.clock,
            loop::nanos,
            meters);
    Map<UUID, Outboxes.LastRouting> routings =
        AlarmTracker.unfinished(ledger.outboxes()::lastRoutings, loop.clock.instant());
    for (StoredAlarm stored : AlarmTracker.unfinished(ledger::unfinished, loop.clock.instant())) {
      Optional.ofNullable(routings.get(stored.first().alarmId()))
          .ifPresent(routing -> store.resume(stored.latest(), routing));
      tracker.recover(stored);
      Alarm alarm = stored.latest().alarm();
      sink.resume(alarm);
      technicalAlarms.resume(alarm);
    }
  }

  private void ready(OutboxEntry entry, Optional<OutboundMessage> content) {
    (entry.destination().equals(PAGER.name()) ? pages : records)
        .add(
            new Sent(
                entry.isStored() ? ledger.outboxes().message(entry) : content.orElseThrow(),
                loop.nanos()));
  }
}
