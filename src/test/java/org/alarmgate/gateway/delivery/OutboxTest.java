package org.alarmgate.gateway.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Priority;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.sql.Lease;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutboxTest {
  private final AtomicLong nanos = new AtomicLong();
  private final Outbox outbox = new Outbox(nanos::get);
  private long count;

  @Test
  void s7_rejectedMessageHoldsUpItsOwnAlarmOnly() {
    OutboxEntry start = offer(1, Priority.HIGH);
    OutboxEntry end = offer(1, Priority.HIGH);
    OutboxEntry other = offer(2, Priority.LOW);
    fail(Failure.REJECTED_TEMPORARILY);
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
  @CsvSource({"UNANSWERED, 15000", "UNREACHABLE, 2000"})
  void retriesBackOffUpToALimitAndNeverStop(Failure failure, long limitMillis) {
    OutboxEntry entry = offer(1, Priority.HIGH);
    assertThat(outbox.poll().map(Outbox.Next::entry)).contains(entry);
    for (int tries = 0; tries < 80; tries++) {
      assertThat(outbox.failed(failure, Optional.empty())).isEqualTo(Outbox.Advice.RETRY);
      pass(Math.min(limitMillis, 250L << Math.min(tries, 10)) - 1);
      assertThat(outbox.poll()).isEmpty();
      pass(1);
      assertThat(outbox.poll().map(Outbox.Next::entry)).contains(entry);
    }
  }

  @Test
  void outageKeepsTheOrderAndANewAlarmIsTriedAtOnce() {
    OutboxEntry first = offer(1, Priority.HIGH);
    fail(Failure.UNREACHABLE);
    OutboxEntry second = offer(2, Priority.HIGH);
    assertThat(deliverAll()).containsExactly(first, second);
  }

  @Test
  void s7_newAlarmGoesBeforeRepeatsAndEndedAlarmsWhateverItsPriority() {
    OutboxEntry ended = offer(1, Priority.HIGH);
    OutboxEntry end = offer(1, Priority.HIGH, OutboxEntry.Type.END);
    OutboxEntry repeat = offer(2, Priority.HIGH, OutboxEntry.Type.REPEAT);
    pass(60_000);
    OutboxEntry fresh = offer(3, Priority.LOW);

    assertThat(deliverAll()).containsExactly(fresh, ended, end, repeat);
  }

  @Test
  void newerRepeatReplacesOneThatStillWaits() {
    OutboxEntry start = offer(1, Priority.HIGH);
    offer(1, Priority.HIGH, OutboxEntry.Type.REPEAT);
    OutboxEntry newest = offer(1, Priority.HIGH, OutboxEntry.Type.REPEAT);

    assertThat(deliverAll()).containsExactly(start, newest);
  }

  @Test
  void destinationThatRejectsEverythingHasNothingParked() {
    offer(1, Priority.HIGH);
    offer(2, Priority.HIGH);

    for (int tries = 0; tries < 100; tries++) {
      assertThat(fail(Failure.REJECTED_TEMPORARILY)).isNotEqualTo(Outbox.Advice.PARK);
      pass(15_000);
    }
    assertThat(outbox.rejectsAll()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void s7_everyChangeLeavesOnceAndInItsAlarmsOrderWhateverFails(int seed) {
    Random random = new Random(seed);
    List<OutboxEntry> owed = new ArrayList<>();
    List<OutboxEntry> left = new ArrayList<>();
    for (int step = 0; step < 2000 || outbox.size() > 0; step++) {
      if (step < 2000 && random.nextInt(3) == 0) {
        owed.add(
            offer(
                step / 40 + random.nextInt(8),
                any(Priority.values(), random),
                any(OutboxEntry.Type.values(), random)));
      }
      pass(random.nextInt(300));
      outbox
          .poll()
          .ifPresent(
              next -> {
                if (random.nextInt(3) > 0) {
                  outbox.delivered();
                  left.add(next.entry());
                } else if (outbox.failed(any(Failure.values(), random), Optional.empty())
                    == Outbox.Advice.PARK) {
                  left.add(next.entry());
                }
              });
    }

    assertThat(left)
        .doesNotHaveDuplicates()
        .containsAll(
            owed.stream().filter(entry -> entry.type() != OutboxEntry.Type.REPEAT).toList());
    assertThat(
            left.stream()
                .collect(
                    Collectors.groupingBy(
                        OutboxEntry::alarmId,
                        Collectors.mapping(OutboxEntry::id, Collectors.toList())))
                .values())
        .allSatisfy(ids -> assertThat(ids).isSorted());
  }

  private static <T> T any(T[] all, Random random) {
    return all[random.nextInt(all.length)];
  }

  private Outbox.Advice fail(Failure failure) {
    assertThat(outbox.poll()).isPresent();
    return outbox.failed(failure, Optional.empty());
  }

  private OutboxEntry offer(int alarm, Priority urgency) {
    return offer(alarm, urgency, OutboxEntry.Type.CHANGE);
  }

  private OutboxEntry offer(int alarm, Priority urgency, OutboxEntry.Type type) {
    OutboxEntry entry =
        new OutboxEntry(
            ++count,
            "nurse-call",
            new UUID(0, alarm),
            (int) count,
            type,
            urgency,
            0,
            Instant.EPOCH,
            Lease.SINGLE_NODE);
    outbox.offer(entry, Optional.empty());
    return entry;
  }

  private List<OutboxEntry> deliverAll() {
    List<OutboxEntry> sent = new ArrayList<>();
    for (Optional<Outbox.Next> next = outbox.poll(); next.isPresent(); next = outbox.poll()) {
      sent.add(next.get().entry());
      outbox.delivered();
    }
    return sent;
  }

  private void pass(long millis) {
    nanos.addAndGet(millis * 1_000_000);
  }
}
