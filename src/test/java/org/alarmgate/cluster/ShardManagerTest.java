package org.alarmgate.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.util.Set;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.conformance.check.Node;
import org.alarmgate.feed.Item;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.TestAlarms;
import org.junit.jupiter.api.Test;

class ShardManagerTest extends ShardTestBase {
  @Test
  void s1_envelopesWaitUntilTheGroupConfirmsTheShard() {
    Node node = new Node("a/1");
    node.shards.assigned(Set.of(0));
    node.read(envelope(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0)));
    node.shards.renewLeases();
    assertThat(node.bus.stored).isEmpty();

    node.takeShard();
    loop.advance(Duration.ZERO);

    assertThat(node.bus.stored).containsExactly(0L);
    assertThat(node.queued()).isEqualTo(1);
  }

  @Test
  void s1_s4_newOwnerReleasesTheHoldOfOneThatHangsAndThatOneSendsNothing() {
    Node hanging = new Node("a/1").takeShard();
    hanging.holdAlarm();
    loop.advance(Duration.ofSeconds(3));

    Node successor = new Node("b/1").takeShard();
    assertThat(successor.queued()).isEqualTo(1);
    loop.advance(Duration.ofSeconds(10));

    assertThat(successor.pages())
        .extracting(page -> page.assessment().verdict(), Outcome::held)
        .containsExactly(tuple(Verdict.UNSCORED, Duration.ofSeconds(3)));
    assertThat(hanging.queued()).isZero();
    assertThat(hanging.shards.ownership(0)).isEmpty();
  }

  @Test
  void nodeThatWakesDoesNotTakeBackAShardThatHasMoved() {
    Node paused = new Node("a/1").takeShard();
    Node successor = new Node("b/1").takeShard();

    paused.bus.confirmed = Set.of();
    paused.shards.renewLeases();

    assertThat(paused.shards.ownership(0)).isEmpty();
    assertThat(successor.shards.ownership(0).orElseThrow().ledger().isLeased()).isTrue();
  }

  @Test
  void s1_leaseThatFailedIsTakenOutAgainWithoutTheGroupAndItsHoldIsReleased() {
    Node node = new Node("a/1").takeShard();
    node.holdAlarm();
    node.shards.ownership(0).orElseThrow().ledger().lease().giveUp();

    node.bus.confirmed = Set.of();
    node.shards.renewLeases();

    assertThat(node.shards.ownership(0)).isPresent();
    assertThat(node.pages()).hasSize(1);
  }

  @Test
  void revokedShardTakesNoMoreEnvelopes() {
    Node node = new Node("a/1").takeShard();

    node.shards.revoked(Set.of(0));
    node.read(envelope(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0)));

    assertThat(node.bus.stored).isEmpty();
    assertThat(node.pages()).isEmpty();
  }

  @Test
  void s10_keepAliveFromBeforeALeaseStillForbidsAHold() {
    Node node = new Node("a/1");
    Item.KeepAlive keepAlive =
        (Item.KeepAlive) TestAlarms.items(BED.alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", 0)).get(0);
    node.shards.signal(0, clock.millis(), new SignalRecord().keepAlive(keepAlive).bytes());
    loop.advance(Duration.ZERO);
    node.takeShard().shards.rebuilt(0);

    AlarmEnvelope vt = envelope(BED.alarm(Hl7.VT, "A", "start", 0));
    node.readSignalUpTo(vt);
    node.read(vt);

    assertThat(node.pages())
        .extracting(page -> page.assessment().verdict(), Outcome::action)
        .containsExactly(tuple(Verdict.LIKELY_FALSE, Action.FORWARDED));
  }

  @Test
  void stoppingReleasesEveryHold() {
    Node node = new Node("a/1").takeShard();
    node.holdAlarm();

    node.shards.releaseAllHolds();

    assertThat(node.queued()).isEqualTo(1);
  }
}
