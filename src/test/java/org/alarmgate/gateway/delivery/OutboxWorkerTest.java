package org.alarmgate.gateway.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.feed.Histories;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.ParkedMessages;
import org.alarmgate.ledger.query.AlarmDetails;
import org.alarmgate.policy.Mode;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.ManualLoop;
import org.alarmgate.testing.TestAlarms;
import org.alarmgate.testing.TestPagers;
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
  private DeliveryScope scope;
  private AlarmTracker tracker;

  @BeforeEach
  void open(@TempDir Path folder) {
    ledger = Ledger.open(folder);
    scope = new DeliveryScope(ledger, TestPagers.of(ledger, loop));
    dispatcher.addScope(scope);
    tracker =
        TestAlarms.trackers(new Histories(), loop.clock)
            .create(
                loop,
                new LedgerAlarmStore(
                    ledger,
                    loop,
                    Mode.ANNOTATE,
                    dispatcher::destinations,
                    dispatcher::dispatch,
                    dispatcher.fallback()));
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
    assertThat(dispatcher.isReachable(PAGER.name())).isFalse();

    nurseCall.failure = message -> null;
    loop.advance(Duration.ofMillis(249));
    nurseCall.work();
    assertThat(nurseCall.tried).hasSize(1);
    loop.advance(Duration.ofMillis(1));
    nurseCall.work();

    assertThat(nurseCall.tried).hasSize(2).containsOnly(nurseCall.tried.get(0));
    assertThat(ledger.outboxes().ready()).isEmpty();
    assertThat(dispatcher.isReachable(PAGER.name())).isTrue();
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

    assertThat(nurseCall.summary()).containsExactly("ICU^^1 start", "ICU^^2 start");
    assertThat(dispatcher.isReachable(PAGER.name())).isTrue();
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
    assertThat(ledger.parked().list(9))
        .extracting(ParkedMessages.Parked::answer)
        .containsExactly("its words");

    nurseCall.failure = message -> null;
    assertThat(dispatcher.retryParked(ledger)).isEqualTo(1);
    nurseCall.work();

    assertThat(nurseCall.tried).hasSize(2);
    assertThat(ledger.parked().count()).isZero();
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
    assertThat(dispatcher.isReachable(PAGER.name())).isFalse();

    nurseCall.down = false;
    loop.advance(Duration.ofMillis(999));
    nurseCall.work();
    assertThat(dispatcher.isReachable(PAGER.name())).isFalse();
    loop.advance(Duration.ofMillis(1));
    nurseCall.work();

    assertThat(dispatcher.isReachable(PAGER.name())).isTrue();
  }

  @Test
  void s11_textOfARoutesExceptionIsNotKept() throws Exception {
    nurseCall.failure = IllegalStateException::new;
    send("1", "start");

    nurseCall.work();

    assertThat(new AlarmDetails(ledger).lastError(PAGER.name()))
        .startsWith("java.lang.IllegalStateException")
        .doesNotContain("MSH");
  }

  @Test
  void messageOfARetiredScopeIsLeftInTheLedgerForItsNextHolder() throws Exception {
    send("1", "start");
    scope.retire(System.nanoTime());

    nurseCall.work();

    assertThat(nurseCall.tried).isEmpty();
    assertThat(dispatcher.statuses().get(0).waiting()).isZero();
    assertThat(ledger.outboxes().ready()).hasSize(1);
  }

  private void send(String bed, String phase) {
    tracker.take(TestAlarms.arrival(Hl7.bed(bed).alarm(Hl7.ASYSTOLE, "A", phase, 0), loop));
  }

  private final class ScriptedDestination implements OutboxWorker.Sender {
    final List<String> tried = new ArrayList<>();
    final OutboxWorker worker;
    Function<String, Exception> failure = message -> null;
    boolean down;

    ScriptedDestination(Destination destination) {
      worker =
          new OutboxWorker(
              destination, dispatcher, OutboxFormat.HL7, this, loop.clock, loop::nanos, meters);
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
    public void send(Outcome outcome, byte[] message, Pagers pagers) throws Exception {
      String text = new String(message, UTF_8);
      tried.add(text);
      Exception thrown = failure.apply(text);
      if (thrown != null) {
        throw thrown;
      }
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
