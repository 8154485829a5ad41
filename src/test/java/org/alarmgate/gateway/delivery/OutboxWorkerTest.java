package org.alarmgate.gateway.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.feed.Histories;
import org.alarmgate.gateway.AlarmPipeline;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.runtime.LocalProblems;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.runtime.Problem;
import org.alarmgate.ledger.DeliveryRecord;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.query.AlarmDetails;
import org.alarmgate.ledger.query.Backlog;
import org.alarmgate.support.Threads;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.ManualLoop;
import org.alarmgate.testing.TestAlarms;
import org.alarmgate.testing.TestPipelines;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The worker on a manual clock and a real ledger, one step at a time. */
class OutboxWorkerTest {
  private static final Destination PAGER = new Destination("nurse-call", Destination.Role.PAGER);
  private static final Destination FALLBACK =
      new Destination("fallback", Destination.Role.PAGER, "nurse-call");

  private final ManualLoop loop = new ManualLoop();
  private final Meters meters = new Meters(new SimpleMeterRegistry());
  private final Dispatcher dispatcher = new Dispatcher(loop::nanos, loop.clock, meters);
  private final ScriptedDestination nurseCall = new ScriptedDestination(PAGER);
  private Ledger ledger;
  private AlarmPipeline pipeline;
  private AlarmTracker tracker;

  @BeforeEach
  void open(@TempDir Path folder) {
    ledger = Ledger.open(folder);
    pipeline =
        TestPipelines.of(dispatcher, TestAlarms.trackers(new Histories(), loop.clock), loop)
            .open(ledger, ledger, loop, Runnable::run);
    var unused = pipeline.load();
    tracker = pipeline.tracker();
  }

  @AfterEach
  void close() {
    ledger.close();
  }

  @Test
  void s1_messageStaysOwedUntilItIsTakenAndItsResendIsIdentical() throws Exception {
    nurseCall.failure = message -> new DeliveryException(Failure.UNANSWERED, "silent");
    send("1", "start");
    nurseCall.work();
    assertThat(ledger.outboxes().ready()).hasSize(1);
    assertThat(dispatcher.isWorking(PAGER.name())).isFalse();

    nurseCall.failure = message -> null;
    loop.advance(Duration.ofMillis(249));
    nurseCall.work();
    assertThat(nurseCall.tried).hasSize(1);
    loop.advance(Duration.ofMillis(1));
    nurseCall.work();

    assertThat(nurseCall.tried).hasSize(2).containsOnly(nurseCall.tried.get(0));
    assertThat(ledger.outboxes().ready()).isEmpty();
    assertThat(dispatcher.isWorking(PAGER.name())).isTrue();
  }

  @Test
  void s7_rejectedMessageKeepsBackItsOwnEndAndNoOtherAlarm() throws Exception {
    nurseCall.failure =
        message ->
            message.contains("ICU^^1")
                ? new DeliveryException(Failure.REJECTED_TEMPORARILY, "AE")
                : null;
    send("1", "start");
    send("1", "end");
    send("2", "start");

    nurseCall.work();

    assertThat(nurseCall.summary()).containsExactlyInAnyOrder("ICU^^1 start", "ICU^^2 start");
    assertThat(dispatcher.isWorking(PAGER.name())).isTrue();
  }

  @Test
  void messageThatIsRejectedForGoodIsParkedWithTheAnswerUntilItIsRetried() throws Exception {
    nurseCall.failure =
        message ->
            new DeliveryException(Failure.REJECTED_PERMANENTLY, "400", Duration.ZERO, "its words");
    send("1", "start");
    nurseCall.work();
    loop.advance(Duration.ofHours(1));
    nurseCall.work();
    assertThat(nurseCall.tried).hasSize(1);
    assertThat(ledger.queues().parked(9))
        .extracting(DeliveryRecord::answer)
        .containsExactly("its words");

    nurseCall.failure = message -> null;
    assertThat(pipeline.run(new QueueCommand(QueueCommand.Type.RETRY_PARKED, "", 0))).isEqualTo(1);
    nurseCall.work();

    assertThat(nurseCall.tried).hasSize(2);
    assertThat(ledger.queues().parkedCount()).isZero();
  }

  @Test
  void retryAfterIsObeyedEvenForANewAlarm() throws Exception {
    nurseCall.failure =
        message -> new DeliveryException(Failure.UNREACHABLE, "429", Duration.ofSeconds(20), "");
    send("1", "start");
    nurseCall.work();
    nurseCall.failure = message -> null;

    loop.advance(Duration.ofSeconds(19));
    send("2", "start");
    nurseCall.work();
    assertThat(nurseCall.tried).hasSize(1);
    loop.advance(Duration.ofSeconds(1));
    nurseCall.work();

    assertThat(nurseCall.tried).hasSize(3);
  }

  @Test
  void fallbackSendsOnlyWhatItsPrimaryFailedOnAndThenTheRestOfThatAlarm() throws Exception {
    ScriptedDestination fallback = new ScriptedDestination(FALLBACK);
    nurseCall.failure =
        message ->
            message.contains("ICU^^2")
                ? new DeliveryException(Failure.REJECTED_TEMPORARILY, "AE")
                : null;
    send("1", "start");
    send("2", "start");
    fallback.work();
    assertThat(fallback.tried).as("before the primary has tried").isEmpty();

    nurseCall.work();
    loop.advance(Duration.ofMillis(250));
    fallback.work();
    nurseCall.failure = message -> null;
    send("2", "end");
    nurseCall.work();
    fallback.work();

    assertThat(fallback.summary()).containsExactly("ICU^^2 start", "ICU^^2 end");
  }

  @Test
  void s10_idleDestinationIsProbedOnceASecond() throws Exception {
    nurseCall.down = true;
    nurseCall.work();
    assertThat(dispatcher.isWorking(PAGER.name())).isFalse();

    nurseCall.down = false;
    loop.advance(Duration.ofMillis(999));
    nurseCall.work();
    assertThat(dispatcher.isWorking(PAGER.name())).isFalse();
    loop.advance(Duration.ofMillis(1));
    nurseCall.work();

    assertThat(dispatcher.isWorking(PAGER.name())).isTrue();
  }

  @Test
  void s11_textOfARoutesExceptionIsNotKept() throws Exception {
    nurseCall.failure = IllegalStateException::new;
    send("1", "start");

    nurseCall.work();

    assertThat(new Backlog(ledger).lastFailure(PAGER.name()).orElseThrow().error())
        .startsWith("java.lang.IllegalStateException")
        .doesNotContain("MSH");
  }

  @Test
  void messageOfARetiredScopeIsLeftInTheLedgerForItsNextHolder() throws Exception {
    send("1", "start");
    pipeline.stop(System.nanoTime());

    nurseCall.work();

    assertThat(nurseCall.tried).isEmpty();
    assertThat(dispatcher.statuses().get(0).waiting()).isZero();
    assertThat(ledger.outboxes().ready()).hasSize(1);
  }

  @Test
  void s7_afterAnOutageALiveAlarmGoesFirstAndTheOthersSayThatTheyAreLateAndOver() throws Exception {
    nurseCall.failure = message -> new DeliveryException(Failure.UNREACHABLE, "down");
    for (int bed = 0; bed < 200; bed++) {
      send("B" + bed, "start");
      send("B" + bed, "end");
    }
    nurseCall.work();
    loop.advance(Duration.ofMinutes(3));
    nurseCall.failure = message -> null;
    nurseCall.tried.clear();

    send("LIVE", "start");
    nurseCall.work();

    assertThat(nurseCall.tried)
        .hasSize(401)
        .first()
        .asString()
        .contains("ICU^^LIVE")
        .doesNotContain("ALG_LATE_MS");
    // Each end was decided a millisecond after its start.
    assertThat(nurseCall.tried.subList(1, 401))
        .allMatch(
            message ->
                Hl7.value(message, "ALG_LATE_MS")
                    .equals(message.contains("|A-end|") ? "179999" : "180000"));
    assertThat(nurseCall.tried.get(1)).contains("Late by 3 min, has ended");
  }

  @Test
  void s1_oldEndedAlarmsExpireIntoOneSummaryForEachBedAndStayOnRecord() throws Exception {
    ScriptedDestination expiring =
        new ScriptedDestination(PAGER, Optional.of(Duration.ofMinutes(1)));
    for (int alarm = 0; alarm < 6; alarm++) {
      for (String phase : List.of("start", "end")) {
        tracker.take(
            TestAlarms.arrival(
                Hl7.bed("B" + alarm % 2).alarm(Hl7.ASYSTOLE, "A" + alarm, phase, 0), loop));
      }
    }
    send("STANDING", "start");
    loop.advance(Duration.ofMinutes(2));

    for (int turn = 0; turn < 2; turn++) {
      expiring.work();
      loop.advance(Duration.ofSeconds(1));
    }

    assertThat(expiring.summary())
        .containsExactlyInAnyOrder(
            "ICU^^STANDING start", "ICU^^B0 start_only", "ICU^^B1 start_only");
    assertThat(expiring.tried)
        .filteredOn(message -> message.contains("3 alarms ended unsent"))
        .hasSize(2);
    assertThat(
            LongStream.rangeClosed(1, 12)
                .mapToObj(id -> ledger.queues().find(id).orElseThrow().state()))
        .containsOnly(DeliveryRecord.State.EXPIRED);
  }

  @Test
  void unchangedRepeatsShareOneRowOfTheLedgerAndOnePlaceInTheQueue() throws Exception {
    send("1", "start");
    for (int second = 0; second < 50; second++) {
      loop.advance(Duration.ofSeconds(1));
      send("1", "continue");
    }
    UUID alarmId = ledger.outboxes().ready().get(0).alarmId();

    nurseCall.work();

    assertThat(nurseCall.summary()).containsExactly("ICU^^1 start", "ICU^^1 continue");
    assertThat(new AlarmDetails(ledger).of(alarmId).orElseThrow().received())
        .extracting(AlarmDetails.Received::repeats)
        .containsExactly(0, 50);
  }

  @Test
  void s9_threadThatDiesIsStartedAgainAndReported() {
    LocalProblems problems = new LocalProblems(loop::nanos);
    AtomicBoolean first = new AtomicBoolean(true);
    nurseCall.failure =
        message -> {
          if (first.getAndSet(false)) {
            throw new StackOverflowError("planted");
          }
          return null;
        };
    send("1", "start");

    try (WorkerThread thread = new WorkerThread(nurseCall.worker, problems, Threads.PLAIN)) {
      await().until(() -> !problems.current().isEmpty());
      loop.advance(Duration.ofSeconds(1));
      send("2", "start");
      await().until(() -> ledger.outboxes().ready().isEmpty());
      loop.advance(Duration.ofSeconds(1));
    }
    assertThat(problems.current())
        .extracting(Problem::text)
        .containsExactly("the thread that sends to nurse-call died, and was started again");
  }

  private void send(String bed, String phase) {
    tracker.take(TestAlarms.arrival(Hl7.bed(bed).alarm(Hl7.ASYSTOLE, "A", phase, 0), loop));
  }

  private final class ScriptedDestination implements Sender {
    final List<String> tried = new ArrayList<>();
    final OutboxWorker worker;
    Function<String, Exception> failure = message -> null;
    boolean down;

    ScriptedDestination(Destination destination) {
      this(destination, Optional.empty());
    }

    ScriptedDestination(Destination destination, Optional<Duration> expireAfter) {
      worker =
          new OutboxWorker(
              new OutboxOptions(destination, OutboxFormat.HL7, expireAfter),
              dispatcher,
              this,
              loop.clock,
              loop::nanos,
              meters);
    }

    /** Until nothing is due. */
    void work() throws InterruptedException {
      for (int steps = 0; worker.step(Duration.ZERO); steps++) {
        assertThat(steps).isLessThan(1000);
      }
    }

    List<String> summary() {
      return tried.stream()
          .map(message -> Hl7.field(message, "PV1", 3) + " " + Hl7.value(message, "68481"))
          .toList();
    }

    @Override
    public Optional<Receipt> send(Attempt attempt) throws Exception {
      String text = new String(attempt.message(), UTF_8);
      tried.add(text);
      Exception thrown = failure.apply(text);
      if (thrown != null) {
        throw thrown;
      }
      return Optional.of(new Receipt(attempt.message(), "AA"));
    }

    @Override
    public boolean probe() throws DeliveryException {
      if (down) {
        throw new DeliveryException(Failure.UNREACHABLE, "down");
      }
      return true;
    }
  }
}
