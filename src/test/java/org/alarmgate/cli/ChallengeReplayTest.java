package org.alarmgate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.server.ClusterTestBase;
import org.alarmgate.server.TemporaryGateway;
import org.alarmgate.simulator.ChartEntry;
import org.alarmgate.simulator.Page;
import org.alarmgate.simulator.StandInEhr;
import org.alarmgate.simulator.StandInNurseCall;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.Slow;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** The whole path on real ICU recordings: monitor, MLLP, gateway, model, nurse call and EHR. */
@Slow
class ChallengeReplayTest {
  private static List<String[]> rows;
  private final List<Page> pages = new CopyOnWriteArrayList<>();
  private final List<ChartEntry> entries = new CopyOnWriteArrayList<>();
  @AutoClose private StandInNurseCall pager;
  @AutoClose private StandInEhr ehr;

  @BeforeAll
  static void score() {
    rows = scoredRows();
  }

  /** Of the {@code score} command, which is run once for all tests. */
  static synchronized List<String[]> scoredRows() {
    if (rows != null) {
      return rows;
    }
    rows =
        Cli.run("score", Shared.data("challenge2015"))
            .out()
            .lines()
            .skip(1)
            .map(row -> row.split(",", -1))
            .toList();
    assertThat(rows).hasSize(500);
    return rows;
  }

  @BeforeEach
  void listen() throws IOException {
    pager = new StandInNurseCall(Clock.systemUTC(), m -> pages.add(Page.of(m)));
    ehr = new StandInEhr(bundle -> entries.add(ChartEntry.of(bundle)));
  }

  @Test
  void everyRecordReachesNurseCallAndTheEhrWithItsOfflineVerdict() throws IOException {
    // A busy test machine must not turn a verdict into a missed deadline.
    try (var gateway =
        new TemporaryGateway(
            Map.of(
                "scoring.deadline",
                "10s",
                "watch.feed",
                "0",
                "nurse-call.url",
                pager.url(),
                "ehr.url",
                ehr.url()))) {
      replay(gateway.port(), 1);
    }
  }

  @Nested
  class ThroughACluster extends ClusterTestBase {
    /** Of every fifth record, unless {@code -Dreplay.every=1} asks for all. */
    @Test
    void recordsGetTheVerdictThatOneNodeGives() throws Exception {
      start(3, "nurse-call.url=" + pager.url(), "ehr.url=" + ehr.url());
      replay(nodes.get(0).mllpPort, Integer.getInteger("replay.every", 5));
    }
  }

  private void replay(int port, int every) {
    List<String[]> chosen =
        IntStream.range(0, rows.size()).filter(i -> i % every == 0).mapToObj(rows::get).toList();
    Cli replay =
        Cli.run(
            Stream.concat(
                    Stream.of("replay", "--to=mllp://127.0.0.1:" + port, "--speed=max", "--beds=4"),
                    chosen.stream().map(row -> Shared.data("challenge2015").resolve(row[0])))
                .toArray());

    assertThat(replay.exit()).as(replay.err()).isZero();
    await()
        .atMost(Duration.ofMinutes(2))
        .until(() -> pages.size() >= chosen.size() && entries.size() >= chosen.size());
    Map<String, Page> paged = pages.stream().collect(Collectors.toMap(Page::bed, page -> page));
    Map<String, ChartEntry> charted =
        entries.stream().collect(Collectors.toMap(ChartEntry::bed, entry -> entry));
    assertThat(chosen)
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
