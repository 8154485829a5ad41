package org.alarmgate.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ShardAlarmConsumerTest extends ShardTestBase {
  private Node node;

  @BeforeEach
  void takeShard() {
    node = new Node("a/1").takeShard();
  }

  @Test
  void alarmWaitsForItsMarkerAndIsScoredOnTheSignalBeforeIt() {
    node.shards.rebuilt(0);
    AlarmEnvelope asystole = asystole();
    node.read(asystole);
    loop.advance(Duration.ofMillis(300));
    assertThat(node.bus.stored).isEmpty();

    node.readSignalUpTo(asystole);
    loop.advance(Duration.ofMillis(4));

    assertThat(reasons()).containsExactly("scripted");
    assertThat(node.bus.stored).containsExactly(0L);
  }

  @Test
  void s2_s7_alarmDoesNotWaitBehindABacklogOfSignal() {
    node.shards.rebuilt(0);
    node.read(asystole());

    loop.advance(Duration.ofMillis(752));

    assertThat(reasons()).containsExactly("the bed's signal is behind");
  }

  @Test
  void s2_alarmDoesNotWaitAtAllForAHistoryThatIsBeingRebuilt() {
    node.read(asystole());

    assertThat(reasons()).containsExactly("the bed's history is being rebuilt");
  }

  @Test
  void s4_alarmThatComesAfterItsDeadlineIsNotHeld() {
    node.shards.rebuilt(0);
    AlarmEnvelope vt = envelope(BED.alarm(Hl7.VT, "A", "start", 0));
    node.readSignalUpTo(vt);
    loop.advance(Duration.ofMillis(1001));

    node.read(vt);

    assertThat(reasons()).containsExactly("it reached its bed's node after the deadline");
  }

  @Test
  void envelopeThatIsReadTwiceAndAMonitorsResendAreStoredOnceAndBothHaveReceipts() {
    String message = BED.alarm(Hl7.ASYSTOLE, "A", "start", 0);
    AlarmEnvelope first = envelope(message);
    AlarmEnvelope resend = envelope(message);

    node.read(first);
    node.read(first);
    node.read(resend);

    assertThat(node.pages()).extracting(Outcome::alarmId).containsExactly(first.id());
    assertThat(node.database.receipts().settled(List.of(first.id(), resend.id()))).hasSize(2);
  }

  @Test
  void s6_holdEndsOnceTheReceivingNodeHasPagedTheAlarmItself() {
    AlarmEnvelope held = node.holdAlarm();

    node.read(held.forwardedTo(Set.of("nurse-call")));

    assertThat(node.pages()).extracting(Outcome::action).containsExactly(Action.DELAYED);
  }

  @Test
  void s7_recordThatCannotBeReadHoldsUpNoAlarm() {
    node.read(new byte[] {1, 2, 3});
    node.read(asystole());

    assertThat(node.pages()).hasSize(1);
    assertThat(node.bus.stored).containsExactly(0L, 1L);
  }

  private AlarmEnvelope asystole() {
    return envelope(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0));
  }

  private List<String> reasons() {
    return node.pages().stream().map(page -> page.assessment().reason()).toList();
  }
}
