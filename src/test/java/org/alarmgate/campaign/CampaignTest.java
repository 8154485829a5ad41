package org.alarmgate.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.Slow;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fault campaign. It is short unless properties ask for more; see docs/safety.md. */
@Slow
class CampaignTest {
  @TempDir Path folder;

  @BeforeEach
  void needsPrlimit() {
    Shared.require(
        Files.isExecutable(Path.of("/usr/bin/prlimit")), "needs Linux's prlimit to fill the disk");
  }

  @Test
  void s1_s4_s7_s11_noAlarmIsLostReorderedOrKeptThroughAnyFault() throws Exception {
    int kills = Integer.getInteger("campaign.kills", 4);
    try (Campaign campaign =
        new Campaign(
            folder,
            Long.getLong("campaign.seed", 1),
            Duration.ofSeconds(Long.getLong("campaign.slack", 5)),
            "")) {
      campaign.run(Integer.getInteger("campaign.alarms", 2000), kills, kills > 9 ? 2 : 3, 0);

      System.out.println(campaign.faults + "\n" + campaign.checker.summary());
      assertThat(campaign.checker.findings().stream().limit(20)).isEmpty();
      assertThat(campaign.checker.actions()).containsKeys("forwarded", "delayed");
      assertThat(campaign.gateway.log())
          .noneMatch(
              line ->
                  line.contains("MRN-")
                      || line.contains("SIMULATED")
                      || line.contains("^^")
                      || line.contains("Internal error"));
    }
  }

  @Test
  void plantedLossIsFound() throws Exception {
    String dropBed42 =
        "{filter: {simple: \"${header.CamelAlarmgateBed} == 'U0^^42' && ${header.CamelAlarmgatePhase} == 'start'\", steps: [{stop: {}}]}},";
    try (Campaign campaign = new Campaign(folder, 1, Duration.ofSeconds(5), dropBed42)) {
      campaign.run(100, 0, 0, 1);

      assertThat(campaign.checker.findings()).containsExactly("S42 never reached witness");
    }
  }
}
