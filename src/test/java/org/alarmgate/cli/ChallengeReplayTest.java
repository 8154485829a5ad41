package org.alarmgate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.alarmgate.simulator.ChartEntry;
import org.alarmgate.simulator.Page;
import org.alarmgate.simulator.StandInEhr;
import org.alarmgate.simulator.StandInNurseCall;
import org.alarmgate.testing.Shared;
import org.junit.jupiter.api.Test;

/** The whole path on real ICU recordings: monitor, MLLP, gateway, model, nurse call and EHR. */
class ChallengeReplayTest {
  @Test
  void everyRecordReachesNurseCallAndTheEhrWithItsOfflineVerdict() throws IOException {
    Path records = Shared.data("challenge2015");
    Cli score = Cli.run("score", records);
    List<String[]> rows = score.out().lines().skip(1).map(row -> row.split(",", -1)).toList();
    assertThat(rows).hasSize(500);

    List<Page> pages = new CopyOnWriteArrayList<>();
    List<ChartEntry> entries = new CopyOnWriteArrayList<>();
    try (var nurseCall = new StandInNurseCall(Clock.systemUTC(), m -> pages.add(Page.of(m)));
        var ehr = new StandInEhr(bundle -> entries.add(ChartEntry.of(bundle)));
        var gateway =
            new ScratchGateway(
                // A busy test machine must not turn a verdict into a missed deadline.
                Map.of(
                    "scoring.deadline",
                    "10s",
                    "nurse-call.url",
                    nurseCall.url(),
                    "ehr.url",
                    ehr.url()))) {
      String url = "mllp://127.0.0.1:" + gateway.port();
      Cli replay = Cli.run("replay", records, "--to", url, "--speed", "max", "--beds", "4");

      assertThat(replay.exit()).as(replay.err()).isZero();
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> pages.size() >= 500 && entries.size() >= 500);
    }

    Map<String, Page> paged = pages.stream().collect(Collectors.toMap(Page::bed, page -> page));
    Map<String, ChartEntry> charted =
        entries.stream().collect(Collectors.toMap(ChartEntry::bed, entry -> entry));
    assertThat(rows)
        .allSatisfy(
            row -> {
              Page page = paged.get(row[0]);
              ChartEntry entry = charted.get(row[0]);
              double probability = row[2].isEmpty() ? -1 : Double.parseDouble(row[2]);
              assertThat(page.verdict()).as("%s", page).isEqualTo(row[3]);
              assertThat(entry.verdict()).as("%s", entry).isEqualTo(row[3]);
              assertThat(entry.probability().orElse(-1))
                  .as("%s", entry)
                  .isCloseTo(probability, within(2e-4));
              assertThat(entry.channels()).as("%s", entry).isPositive();
            });
  }
}
