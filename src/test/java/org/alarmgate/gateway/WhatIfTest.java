package org.alarmgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.config.PolicyFile;
import org.alarmgate.gateway.whatif.WhatIf;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Policy;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A what-if against what a gateway in delay mode really does with the same traffic. */
class WhatIfTest {
  private static final Policy SHIPPED = PolicyFile.read(Path.of("routes/policy.yaml"));

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void livePolicyReproducesWhatHappened(long seed) {
    List<WhatIf.Comparison> comparisons = comparisons(seed, Mode.DELAY, Optional.empty());

    assertThat(comparisons)
        .extracting(comparison -> comparison.happened().action())
        .contains(Action.values());
    assertThat(comparisons)
        .allSatisfy(
            comparison -> {
              assertThat(comparison.proposed().action()).isEqualTo(comparison.happened().action());
              assertThat(comparison.proposed().held()).isEqualTo(comparison.happened().held());
              assertThat(comparison.proposed().assessment().verdict())
                  .isEqualTo(comparison.happened().assessment().verdict());
              assertThat(comparison.rule().isEmpty())
                  .isEqualTo(comparison.happened().action() == Action.FORWARDED);
            });
  }

  @ParameterizedTest
  @ValueSource(longs = {4, 5})
  void alarmsStoredInShadowModeTellWhichPagesDelayWouldHaveAvoided(long seed) {
    List<WhatIf.Comparison> shadow = comparisons(seed, Mode.SHADOW, Optional.empty());
    List<WhatIf.Comparison> delay = comparisons(seed, Mode.DELAY, Optional.empty());

    assertThat(shadow)
        .extracting(comparison -> comparison.happened().action())
        .containsOnly(Action.FORWARDED);
    assertThat(shadow)
        .extracting(comparison -> comparison.proposed().action())
        .isEqualTo(delay.stream().map(comparison -> comparison.happened().action()).toList());
    // Signal that would have ended a hold early is not judged unless the alarm ends.
    assertThat(IntStream.range(0, delay.size()))
        .allMatch(
            i -> shadow.get(i).proposed().held().compareTo(delay.get(i).happened().held()) >= 0);
  }

  @Test
  void proposedModelJudgesTheStoredStrips() {
    Scorer cautious =
        new Scorer() {
          @Override
          public String model() {
            return "cautious/1";
          }

          @Override
          public Assessment assess(Kind kind, Evidence evidence) {
            assertThat(evidence.waveforms()).isNotEmpty();
            return Rig.TRUE;
          }
        };

    assertThat(comparisons(1, Mode.DELAY, Optional.of(cautious)))
        .filteredOn(comparison -> comparison.happened().alarm().kind().isArrhythmia())
        .anyMatch(comparison -> comparison.happened().action() != Action.FORWARDED)
        .allMatch(comparison -> comparison.proposed().action() == Action.FORWARDED);
  }

  /** Thirty beds, each with one story. For some, the model turns grave two seconds in. */
  private List<WhatIf.Comparison> comparisons(long seed, Mode mode, Optional<Scorer> model) {
    Random random = new Random(seed);
    Path data = folder.resolve(mode.toString());
    try (Rig rig = new Rig(data, mode)) {
      for (int number = 0; number < 30; number++) {
        Hl7 bed = Hl7.bed("B" + number).withSender("M" + number);
        Instant grave = Hl7.T0.plusSeconds((long) rig.now() + (random.nextInt(4) == 0 ? 2 : 1000));
        rig.model = evidence -> evidence.until().isAfter(grave) ? Rig.TRUE : Rig.FALSE;
        boolean limit = random.nextInt(3) == 0;
        rig.send(bed.waves(rig.now() - 20, rig.now()));
        rig.send(
            limit
                ? bed.limit(Hl7.SPO2, 88, "90-100", "start", "PM", rig.now())
                : bed.alarm(Hl7.VT, "A", "start", rig.now()));
        rig.stream(bed, 4 + random.nextInt(3));
        switch (random.nextInt(6)) {
          case 0 -> rig.send(bed.alarm(Hl7.LEAD_OFF, "B", "start", rig.now()));
          case 1 -> rig.send(bed.alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", rig.now()));
          case 2 -> rig.pass(3);
          case 3 -> rig.stream(bed, 12);
          default -> {}
        }
        rig.send(
            limit
                ? bed.limit(Hl7.SPO2, 92, "90-100", "end", "PM", rig.now())
                : bed.alarm(Hl7.VT, "A", "end", rig.now()));
        rig.pass(20);
      }
      List<WhatIf.Comparison> comparisons = new ArrayList<>();
      try (Ledger reader = Ledger.read(data)) {
        WhatIf.run(
            reader.archive(),
            SHIPPED,
            ZoneOffset.UTC,
            model,
            Hl7.T0,
            Hl7.T0.plusSeconds(86_400),
            comparisons::add);
      }
      comparisons.sort(Comparator.comparing(WhatIf.Comparison::receivedAt));
      return comparisons;
    }
  }
}
