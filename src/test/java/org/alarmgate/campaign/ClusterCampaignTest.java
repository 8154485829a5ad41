package org.alarmgate.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.alarmgate.server.local.LocalNode;
import org.alarmgate.testing.Servers;
import org.alarmgate.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The fault campaign on three nodes. It is short unless properties ask for more; see
 * docs/safety.md.
 */
@Slow
class ClusterCampaignTest {
  @Test
  void s1_s7_s11_noAlarmIsLostWhileNodesBrokerAndDatabaseFail(@TempDir Path folder)
      throws Exception {
    Servers.requirePostgres();
    try (ClusterCampaign campaign =
        new ClusterCampaign(
            folder,
            Long.getLong("campaign.seed", 1),
            Duration.ofSeconds(Long.getLong("campaign.slack", 10)))) {
      int rate = Integer.getInteger("campaign.rate", 10);
      if (Boolean.getBoolean("campaign.replicated")) {
        campaign.runOnReplicatedServers(rate);
      } else {
        campaign.run(Integer.getInteger("campaign.faults", 5), rate);
      }

      System.out.println(
          campaign.faults
              + "\nmost repeats: "
              + campaign.mostRepeats
              + "\n"
              + campaign.checker.summary());
      List<String> log = new ArrayList<>();
      for (LocalNode node : campaign.cluster.nodes()) {
        log.addAll(node.process().log());
      }
      log.stream()
          .filter(line -> line.contains(" WARN ") || line.contains(" ERROR "))
          .forEach(System.out::println);
      assertThat(campaign.checker.findings().stream().limit(20)).isEmpty();
      assertThat(campaign.mostRepeats.get(ClusterCampaign.Fault.PAUSE_NODE))
          .as("only the one in flight")
          .isLessThanOrEqualTo(1);
      assertThat(campaign.checker.actions()).containsKeys("forwarded", "delayed");
      assertThat(log)
          .anyMatch(line -> line.contains("forwards alarms unscored"))
          .noneMatch(
              line ->
                  line.contains("MRN-")
                      || line.contains("SIMULATED")
                      || line.contains("^^")
                      || line.contains("Internal error")
                      || line.contains("Skipping"));
    }
  }
}
