package org.alarmgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ticket;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;

/** S9 and S10 on a manual clock. */
class WatchdogTest extends RigTestBase {
  @Test
  void s9_deadDestinationRaisesOneAlarmAndOneEndAcrossARestart() {
    Line ehr = rig.lines.get(1);
    ehr.contact().lost("refused");
    ehr.outbox().offer(ticket());
    watch(30);
    assertThat(rig.pages).isEmpty();
    watch(200);
    rig.crashAndRestart();
    watch(200);
    assertThat(rig.onlyPage().alarm().kind()).isEqualTo(Kind.TECHNICAL);
    assertThat(rig.pages.get(0).text()).contains("ehr is unreachable");

    ehr.contact().answered();
    watch(5);
    assertThat(rig.pages).as("while its queue is still long").hasSize(1);
    ehr.outbox().delivered(ehr.outbox().poll().orElseThrow());
    watch(100);
    assertThat(rig.pagedPhases()).containsExactly(Phase.START, Phase.END);
    assertThat(rig.pages)
        .extracting(page -> page.outcome().alarmId())
        .containsOnly(rig.pages.get(0).outcome().alarmId());
  }

  @Test
  void s9_backlogAtADestinationThatAnswersRaisesOneAlarm() {
    rig.lines.get(1).contact().answered();
    rig.lines.get(1).outbox().offer(ticket());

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
    rig.lines.get(1).contact().lost("the EHR does not count");
    assertThat(rig.send(keepAlive)).isEmpty();

    rig.lines.get(0).contact().lost("refused");
    assertThat(rig.send(keepAlive)).isPresent();

    Line fallback = rig.line(new Destination("fallback", Destination.Role.PAGER, "nurse-call"));
    rig.lines.add(fallback);
    assertThat(rig.send(keepAlive)).isEmpty();

    // It answers, but only with NAKs.
    fallback.outbox().offer(ticket());
    fallback.outbox().failed(fallback.outbox().poll().orElseThrow(), Failure.REJECTED);
    rig.pass(11);
    assertThat(rig.send(keepAlive)).isPresent();
  }

  private void watch(int seconds) {
    for (int i = 0; i < seconds; i++) {
      rig.pass(1);
      rig.watchdog.check();
    }
  }

  private static Ticket ticket() {
    return new Ticket(1, "any", UUID.randomUUID(), Priority.HIGH, Hl7.T0);
  }
}
