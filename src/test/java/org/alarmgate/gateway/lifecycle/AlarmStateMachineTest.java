package org.alarmgate.gateway.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.feed.Histories;
import org.alarmgate.feed.Item;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.ManualLoop;
import org.alarmgate.testing.TestAlarms;
import org.junit.jupiter.api.Test;

/** The state machine with no ledger and no outbox: its decisions go into a list. */
class AlarmStateMachineTest {
  private static final Hl7 BED = Hl7.bed("1");

  private final ManualLoop loop = new ManualLoop();
  private final Histories histories = new Histories();
  private final List<Outcome> outcomes = new ArrayList<>();
  private final AlarmTracker tracker =
      TestAlarms.trackers(histories, loop.clock)
          .create(
              loop, (decisions, strip) -> decisions.forEach(each -> outcomes.add(each.outcome())));

  @Test
  void s4_likelyFalseAlarmIsHeldUntilItsLimit() {
    signal(-20, 0);
    send(BED.alarm(Hl7.VT, "A", "start", 0));

    loop.advance(Duration.ofMillis(9999));
    assertThat(outcomes).isEmpty();
    loop.advance(Duration.ofMillis(1));

    assertThat(outcomes)
        .extracting(Outcome::action, Outcome::held)
        .containsExactly(tuple(Action.DELAYED, Duration.ofSeconds(10)));
  }

  @Test
  void s6_s7_messagesOfAnAlarmThatEndsInItsHoldLeaveTogetherAsSuppressed() {
    signal(-20, 0);
    send(BED.alarm(Hl7.VT, "A", "start", 0));
    loop.advance(Duration.ofSeconds(2));
    signal(0, 2);
    send(BED.alarm(Hl7.VT, "A", "end", 2));

    assertThat(outcomes)
        .extracting(Outcome::sequence, Outcome::action)
        .containsExactly(tuple(1, Action.SUPPRESSED), tuple(2, Action.SUPPRESSED));
  }

  @Test
  void s2_alarmWithoutSignalGoesAtOnce() {
    send(BED.alarm(Hl7.VT, "A", "start", 0));

    assertThat(outcomes)
        .extracting(outcome -> outcome.assessment().verdict())
        .containsExactly(Verdict.UNSCORED);
  }

  @Test
  void stoppingReleasesAHold() {
    signal(-20, 0);
    send(BED.alarm(Hl7.VT, "A", "start", 0));
    loop.advance(Duration.ofSeconds(3));

    tracker.stop();

    assertThat(outcomes).extracting(Outcome::held).containsExactly(Duration.ofSeconds(3));
  }

  private void signal(double from, double to) {
    TestAlarms.items(BED.waves(from, to))
        .forEach(item -> histories.add((Item.Wave) item, loop.nanos()));
  }

  private void send(String message) {
    Arrival arrival = TestAlarms.arrival(message, loop);
    tracker.take(
        arrival.with(
            arrival.alarm(), histories.viewForNew(arrival.alarm().origin(), loop.nanos())));
    loop.advance(Duration.ZERO);
  }
}
