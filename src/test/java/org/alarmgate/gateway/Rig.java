package org.alarmgate.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.config.PolicyFile;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Histories;
import org.alarmgate.hl7.Hl7Reader;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.Parcel;
import org.alarmgate.ledger.Ticket;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Policy;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;
import org.alarmgate.testing.Hl7;

/**
 * The real reader, histories, desk, shipped policy and ledger, on a manual clock with a scripted
 * model.
 */
final class Rig implements AutoCloseable {
  static final Destination PAGER = new Destination("nurse-call", Destination.Role.PAGER);
  static final Destination RECORD = new Destination("ehr", Destination.Role.RECORD);
  static final Assessment FALSE = scored(Verdict.LIKELY_FALSE, 0.02);
  static final Assessment UNCERTAIN = scored(Verdict.UNCERTAIN, 0.3);
  static final Assessment TRUE = scored(Verdict.LIKELY_TRUE, 0.9);

  /** A message that became ready for a destination, and when. */
  record Sent(Parcel parcel, long nanos) {
    Outcome outcome() {
      return parcel.outcome();
    }

    String text() {
      return new String(Format.HL7.writer().apply(parcel), UTF_8);
    }
  }

  private static final List<Dialect> DIALECTS = new SiteFiles(Path.of("routes")).dialects();

  final ManualLoop loop = new ManualLoop();

  /** What the watchdog sees; the rig itself queues nothing in them. */
  final List<Line> lines = new ArrayList<>(List.of(line(PAGER), line(RECORD)));

  Watchdog watchdog;
  UnmappedCodes unmapped;
  final List<Sent> pages = new ArrayList<>();
  final List<Sent> records = new ArrayList<>();
  final List<Evidence> shown = new ArrayList<>();
  Function<Evidence, Assessment> model = evidence -> FALSE;
  boolean modelHangs;
  Ledger ledger;
  Desk desk;

  private final Supplier<Ledger> store;
  private final Mode mode;
  private Intake intake;
  private Stopgap stopgap;
  Clerk clerk;

  Rig(Path folder, Mode mode) {
    this(() -> Ledger.open(folder), mode);
  }

  Rig(Supplier<Ledger> store, Mode mode) {
    this.store = store;
    this.mode = mode;
    start();
  }

  static Assessment scored(Verdict verdict, double probability) {
    return new Assessment(verdict, OptionalDouble.of(probability), "scripted", "scripted/1");
  }

  Line line(Destination destination) {
    return new Line(destination, new Outbox(loop::nanos), new Contact(loop::nanos));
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
            Source.hl7(bytes, "192.0.2.1", Dialect.STANDARD));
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
    ledger = store.get();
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
    Judge.Pool pool =
        (urgency, job) -> {
          if (!modelHangs) {
            job.run();
          }
        };
    Judge judge = new Judge(scorer, pool, loop, meters, Duration.ofSeconds(1));
    stopgap = new Stopgap(() -> List.of(PAGER, RECORD), this::ready);
    clerk = new LedgerClerk(ledger, loop, mode, () -> List.of(PAGER, RECORD), this::ready, stopgap);
    Policy policy = PolicyFile.read(Path.of("routes/policy.yaml"));
    Workbench bench =
        new Workbench(
            loop,
            loop.clock,
            new Histories(),
            judge,
            (id, kind, evidence) -> {},
            mode,
            () -> policy,
            ledger.admissions().census(),
            clerk,
            meters);
    desk = new Desk(bench);
    watchdog =
        new Watchdog(
            bench,
            desk,
            () -> lines,
            new Gateway.Patience(
                Duration.ofSeconds(30), Duration.ofSeconds(60), Duration.ofSeconds(60)));
    unmapped = new UnmappedCodes(loop.clock, meters);
    OwnReception reception =
        new OwnReception(bench, desk, () -> CompletableFuture.completedFuture(true));
    intake = new Intake(bench, reception, watchdog, unmapped, () -> true);
    reception.recover(ledger, watchdog);
  }

  private void ready(Ticket ticket) {
    (ticket.destination().equals(PAGER.name()) ? pages : records)
        .add(
            new Sent(
                Stopgap.owns(ticket) ? stopgap.parcel(ticket) : ledger.outboxes().parcel(ticket),
                loop.nanos()));
  }
}
