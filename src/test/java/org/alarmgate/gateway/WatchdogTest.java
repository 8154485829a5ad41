package org.alarmgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.gateway.delivery.DestinationState;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.sql.Lease;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;

/** S9 and S10 on a manual clock. */
class WatchdogTest extends RigTestBase {
  @Test
  void s9_deadDestinationRaisesOneAlarmAndOneEndAcrossARestart() {
    DestinationState ehr = rig.states.get(1);
    ehr.reachability().markUnreachable("refused");
    ehr.outbox().offer(entry(), Optional.empty());
    watch(30);
    assertThat(rig.pages).isEmpty();
    watch(200);
    rig.crashAndRestart();
    watch(200);
    assertThat(rig.onlyPage().alarm().kind()).isEqualTo(Kind.TECHNICAL);
    assertThat(rig.pages.get(0).text()).contains("ehr is unreachable");

    ehr.reachability().markReachable();
    watch(5);
    assertThat(rig.pages).as("while its queue is still long").hasSize(1);
    assertThat(ehr.outbox().poll()).isPresent();
    ehr.outbox().delivered();
    watch(100);
    assertThat(rig.pagedPhases()).containsExactly(Phase.START, Phase.END);
    assertThat(rig.pages)
        .extracting(page -> page.outcome().alarmId())
        .containsOnly(rig.pages.get(0).outcome().alarmId());
  }

  @Test
  void s9_backlogAtADestinationThatAnswersRaisesOneAlarm() {
    rig.states.get(1).reachability().markReachable();
    rig.states.get(1).outbox().offer(entry(), Optional.empty());

    watch(300);

    assertThat(rig.onlyPage().alarm().text()).isEqualTo("Alarmgate: alarms are queueing for ehr");
  }

  @Test
  void s9_silentFeedRaisesOneAlarmAndOneEnd() {
    rig.stream(BED, 5);
    watch(59);
    assertThat(rig.pages).isEmpty();
    watch(300);
    assertThat(rig.onlyPage().alarm().text())
        .isEqualTo("Alarmgate: no data from MONITOR at 192.0.2.1");
    assertThat(rig.pages.get(0).text()).doesNotContain("MRN");

    rig.crashAndRestart();
    assertThat(rig.technicalAlarms.silentFeeds()).containsExactly("MONITOR at 192.0.2.1");
    watch(100);
    rig.stream(BED, 5);
    watch(10);
    assertThat(rig.pagedPhases()).containsExactly(Phase.START, Phase.END);
  }

  @Test
  void s9_spotChecksAndAnAnnouncedStopAreNoSilentFeed() {
    for (int i = 0; i < 5; i++) {
      rig.stream(BED, 1);
      watch(100);
    }
    for (String phase : List.of("start", "continue", "continue", "end")) {
      rig.send(BED.alarm(Hl7.KEEP_ALIVE, "K", phase, "PN", rig.now()));
    }
    watch(100);

    assertThat(rig.pages).isEmpty();
  }

  @Test
  void s10_keepAliveIsRefusedOnlyWhileNoPagerCanBeReached() {
    String keepAlive = BED.alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", 0);
    rig.states.get(1).reachability().markUnreachable("the EHR does not count");
    assertThat(rig.send(keepAlive)).isEmpty();

    rig.states.get(0).reachability().markUnreachable("refused");
    assertThat(rig.send(keepAlive)).isPresent();

    DestinationState fallback =
        rig.state(new Destination("fallback", Destination.Role.PAGER, "nurse-call"));
    rig.states.add(fallback);
    assertThat(rig.send(keepAlive)).isEmpty();

    for (int rejected = 0; rejected < 2; rejected++) {
      assertThat(rig.send(keepAlive)).as("one message that it rejects is no outage").isEmpty();
      fallback.outbox().offer(entry(), Optional.empty());
      assertThat(fallback.outbox().poll()).isPresent();
      fallback.outbox().failed(Failure.REJECTED_TEMPORARILY, Optional.empty());
    }
    assertThat(rig.send(keepAlive)).isPresent();
  }

  private void watch(int seconds) {
    for (int i = 0; i < seconds; i++) {
      rig.pass(1);
      rig.watchdog.check();
    }
  }

  private static OutboxEntry entry() {
    return new OutboxEntry(
        1,
        "any",
        UUID.randomUUID(),
        1,
        OutboxEntry.Type.CHANGE,
        Priority.HIGH,
        0,
        Hl7.T0,
        Lease.SINGLE_NODE);
  }
}
