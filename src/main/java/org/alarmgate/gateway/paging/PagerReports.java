package org.alarmgate.gateway.paging;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Bed;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.hl7.decode.Pcd05Reader;
import org.alarmgate.ledger.Escalations;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.paging.Page;
import org.alarmgate.support.Threads;

/** Records the PCD-05 of a nurse call system, and has it passed on to the monitor. Thread-safe. */
public final class PagerReports implements AutoCloseable {
  private static final int MAX_QUEUED = 1000;
  private static final long TIMEOUT_SECONDS = 2;

  private final Supplier<Ledger> ledgers;
  private final StatusReports toMonitors;
  private final Clock clock;
  private final Meters meters;
  private final ThreadPoolExecutor thread;

  public PagerReports(
      Supplier<Ledger> ledgers,
      StatusReports toMonitors,
      Clock clock,
      Meters meters,
      Threads threads) {
    thread =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(MAX_QUEUED),
            threads.named("pager-reports"));
    this.ledgers = ledgers;
    this.toMonitors = toMonitors;
    this.clock = clock;
    this.meters = meters;
  }

  /** Completes with false if it could not be recorded. One about no known alarm is only counted. */
  public CompletableFuture<Boolean> take(Pcd05Reader.Report report) {
    try {
      return CompletableFuture.runAsync(() -> record(report), thread)
          .handle((done, failure) -> failure == null)
          .completeOnTimeout(false, TIMEOUT_SECONDS, TimeUnit.SECONDS);
    } catch (RejectedExecutionException flood) {
      return CompletableFuture.completedFuture(false);
    }
  }

  @Override
  public void close() {
    Threads.finish(thread);
  }

  private void record(Pcd05Reader.Report report) {
    Ledger ledger = ledgers.get();
    Optional<AlarmMessage> alarm =
        report.alarmIds().stream()
            .flatMap(id -> match(ledger.withSourceId(id), report.bed()).stream())
            .findFirst();
    meters.received(alarm.isPresent() ? "status-report" : "status-report-unmatched");
    if (alarm.isEmpty()) {
      return;
    }
    UUID alarmId = alarm.get().alarmId();
    Instant now = clock.instant();
    for (Pcd05Reader.Participant each : report.participants()) {
      ledger
          .escalations()
          .note(
              alarmId,
              new Escalations.StatusChange(
                  each.pageId(), each.recipient().id(), each.status(), now));
      toMonitors.report(
          ledger,
          new Page(
              each.pageId(),
              alarmId,
              1,
              each.recipient(),
              "",
              alarm.get().alarm().priority(),
              now,
              "",
              each.status()),
          each.first());
    }
  }

  /** Monitors may share ids, so with no bed to go by, an id that two beds have matches neither. */
  private static Optional<AlarmMessage> match(List<AlarmMessage> newestFirst, Bed bed) {
    List<AlarmMessage> there =
        newestFirst.stream()
            .filter(each -> bed.equals(Bed.NONE) || bed.equals(place(each)))
            .toList();
    return there.stream().map(PagerReports::place).distinct().count() == 1
        ? Optional.of(there.get(0))
        : Optional.empty();
  }

  private static Bed place(AlarmMessage message) {
    Bed bed = message.alarm().origin().bed();
    return new Bed(bed.unit(), bed.room(), bed.bed(), "");
  }
}
