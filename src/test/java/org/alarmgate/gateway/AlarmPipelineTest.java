package org.alarmgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.alarmgate.alarm.Priority;
import org.alarmgate.feed.Histories;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.delivery.Outbox;
import org.alarmgate.gateway.lifecycle.ActiveAlarms;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerContractTest;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.Routing;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.ManualLoop;
import org.alarmgate.testing.TestAlarms;
import org.alarmgate.testing.TestPipelines;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A pipeline on a manual clock, whose storage thread can be made to hang. */
class AlarmPipelineTest {
  private final ManualLoop loop = new ManualLoop();
  private final Dispatcher dispatcher =
      new Dispatcher(loop::nanos, loop.clock, new Meters(new SimpleMeterRegistry()));
  private final Outbox pager =
      dispatcher.declare(new Destination("nurse-call", Destination.Role.PAGER)).outbox();
  private final Queue<Runnable> storage = new ArrayDeque<>();
  private boolean hangs;
  @AutoClose private Ledger ledger;
  private AlarmPipeline pipeline;

  @BeforeEach
  void start(@TempDir Path folder) {
    ledger = Ledger.open(folder);
    pipeline =
        TestPipelines.of(dispatcher, TestAlarms.trackers(new Histories(), loop.clock), loop)
            .open(
                ledger,
                ledger,
                loop,
                task -> {
                  if (hangs) {
                    storage.add(task);
                  } else {
                    task.run();
                  }
                });
    pipeline.start(pipeline.load(), alarm -> {});
  }

  @Test
  void s4_s9_hungDiskIsNoticedWithinTwoSecondsAndNoHoldWaitsForIt() {
    take(Hl7.bed("1").limit(Hl7.SPO2, 88, "90-100", "start", "PM", 0));
    loop.advance(Duration.ZERO);
    assertThat(pipeline.tracker().heldCount()).isOne();
    hangs = true;
    take(Hl7.bed("2").alarm(Hl7.ASYSTOLE, "A", "start", 0));
    CompletableFuture<Boolean> stored = pipeline.queue().stored();

    loop.advance(Duration.ofSeconds(2));
    assertThat(stored).isCompletedWithValue(false);
    assertThat(pager.size()).isPositive();
    loop.advance(Duration.ofSeconds(12));
    assertThat(pager.size()).isEqualTo(2);

    hangs = false;
    storage.forEach(Runnable::run);
    assertThat(ledger.outboxes().ready()).as("the record has caught up").hasSize(2);
    assertThat(pager.size()).isEqualTo(2);
  }

  @Test
  void s1_sweepForwardsAnAcknowledgedAlarmThatNothingWillDecideAndSaysSo() {
    ledger.accept(
        LedgerContractTest.report(1),
        new Routing(
            List.copyOf(dispatcher.destinations()), false, Priority.HIGH, OutboxEntry.Type.CHANGE));

    for (int tenth = 0; tenth < 100; tenth++) {
      loop.advance(Duration.ofMillis(100));
      ledger.synced().join();
    }
    pipeline.checkLocalProblems("");

    assertThat(
            ledger
                .outboxes()
                .message(pager.poll().orElseThrow().entry())
                .outcome()
                .assessment()
                .reason())
        .isEqualTo(AlarmTracker.UNDECIDED);
    assertThat(pipeline.technicalAlarms().texts())
        .anyMatch(text -> text.contains("left undecided"));
  }

  @Test
  void boardIsBoundedAndKeepsTheMostUrgent() {
    for (int bed = 0; bed <= ActiveAlarms.MAX_SHOWN; bed++) {
      take(Hl7.bed("B" + bed).alarm(Hl7.LEAD_OFF, "A", "start", bed == 7 ? "PL" : "PH", 0));
    }

    ActiveAlarms active = pipeline.tracker().active();

    assertThat(active.total()).isEqualTo(ActiveAlarms.MAX_SHOWN + 1);
    assertThat(active.shown())
        .hasSize(ActiveAlarms.MAX_SHOWN)
        .allMatch(each -> each.alarm().priority() == Priority.HIGH);
  }

  private void take(String message) {
    pipeline.tracker().take(TestAlarms.arrival(message, loop));
  }
}
