package org.alarmgate.gateway.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Priority;
import org.alarmgate.ledger.OutboxEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutboxTest {
  private final AtomicLong nanos = new AtomicLong();
  private final Outbox outbox = new Outbox(nanos::get);
  private long count;

  @Test
  void s7_rejectedMessageHoldsUpItsOwnAlarmOnly() {
    OutboxEntry start = offer(1, Priority.HIGH);
    OutboxEntry end = offer(1, Priority.HIGH);
    OutboxEntry other = offer(2, Priority.LOW);
    outbox.failed(outbox.poll().orElseThrow(), Failure.REJECTED_TEMPORARILY);
    assertThat(deliverAll()).containsExactly(other);
    pass(250);
    assertThat(deliverAll()).containsExactly(start, end);
    assertThat(outbox.size()).isZero();
  }

  @Test
  void highPriorityGoesFirstAndEqualsKeepTheirOrder() {
    OutboxEntry low = offer(1, Priority.LOW);
    OutboxEntry first = offer(2, Priority.HIGH);
    OutboxEntry second = offer(2, Priority.HIGH);
    OutboxEntry third = offer(3, Priority.HIGH);
    assertThat(deliverAll()).containsExactly(first, second, third, low);
  }

  @ParameterizedTest
  @CsvSource({"REJECTED_TEMPORARILY, 15000", "UNANSWERED, 15000", "UNREACHABLE, 2000"})
  void retriesBackOffUpToALimitAndNeverStop(Failure failure, long limitMillis) {
    OutboxEntry entry = offer(1, Priority.HIGH);
    assertThat(outbox.poll()).contains(entry);
    for (int tries = 0; tries < 80; tries++) {
      outbox.failed(entry, failure);
      pass(Math.min(limitMillis, 250L << Math.min(tries, 10)) - 1);
      assertThat(outbox.poll()).isEmpty();
      pass(1);
      assertThat(outbox.poll()).contains(entry);
    }
  }

  @Test
  void outageKeepsTheOrderAndANewAlarmIsTriedAtOnce() {
    OutboxEntry first = offer(1, Priority.HIGH);
    outbox.failed(outbox.poll().orElseThrow(), Failure.UNREACHABLE);
    OutboxEntry second = offer(2, Priority.HIGH);
    assertThat(deliverAll()).containsExactly(first, second);
  }

  private OutboxEntry offer(int alarm, Priority urgency) {
    OutboxEntry entry =
        new OutboxEntry(++count, "nurse-call", new UUID(0, alarm), urgency, Instant.EPOCH);
    outbox.offer(entry);
    return entry;
  }

  private List<OutboxEntry> deliverAll() {
    List<OutboxEntry> sent = new ArrayList<>();
    for (Optional<OutboxEntry> next = outbox.poll(); next.isPresent(); next = outbox.poll()) {
      sent.add(next.get());
      outbox.delivered(next.get());
    }
    return sent;
  }

  private void pass(long millis) {
    nanos.addAndGet(millis * 1_000_000);
  }
}
