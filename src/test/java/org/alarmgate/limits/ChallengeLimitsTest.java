package org.alarmgate.limits;

import static org.alarmgate.limits.Alarms.HEART_RATE;
import static org.alarmgate.limits.Alarms.MEAN;
import static org.alarmgate.limits.Alarms.SPO2;
import static org.alarmgate.limits.Alarms.high;
import static org.alarmgate.limits.Alarms.low;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Evidence;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.Slow;
import org.alarmgate.wfdb.RecordFile;
import org.alarmgate.wfdb.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules on real curves of the PhysioNet/CinC Challenge 2015, under alarms that are made up. */
@Slow
class ChallengeLimitsTest {
  private static Evidence evidence(String record, int second) {
    Recording recording =
        RecordFile.find(Shared.data("challenge2015").resolve(record)).get(0).read();
    return Evidence.at(Alarms.second(second), recording.waveforms(Instant.EPOCH));
  }

  /** The events were model-labelled from plots. */
  @ParameterizedTest
  @CsvSource({
    "v361l, 102, LIMIT_HIGH, LIKELY_FALSE, square wave of a flush",
    "v361l, 130, LIMIT_HIGH, LIKELY_FALSE, blood draw",
    "v176s, 170, LIMIT_HIGH, LIKELY_FALSE, square wave of a flush",
    "v842s, 197, LIMIT_HIGH, UNCERTAIN, no other channel",
    "v842s, 206, LIMIT_HIGH, LIKELY_FALSE, square wave of a flush",
    "b286s, 60, LIMIT_HIGH, UNCERTAIN, blood draw",
    "v168s, 228, LIMIT_HIGH, UNCERTAIN, blood draw",
    "v481l, 110, LIMIT_LOW, UNCERTAIN, zeroed or is disconnected",
    "v718s, 204, LIMIT_LOW, LIKELY_FALSE, was at zero"
  })
  void namesRealLineEvents(String record, int second, Kind kind, Verdict verdict, String words) {
    Alarm alarm = kind == Kind.LIMIT_HIGH ? high(MEAN, 180, 120) : low(MEAN, 5, 50);

    Assessment said = Alarms.assess(alarm, evidence(record, second));

    assertThat(said.reason()).contains(words);
    assertThat(said.verdict()).isEqualTo(verdict);
  }

  @ParameterizedTest
  @CsvSource({"v166s, 280, LIKELY_TRUE", "v166s, 300, LIKELY_FALSE", "v770s, 300, LIKELY_FALSE"})
  void tellsRealPlethNoiseFromAPulse(String record, int second, Verdict verdict) {
    Readings plunge = Alarms.readings(SPO2, Alarms.second(second), 97, 92, 86, 80);
    LimitCase limitCase =
        new LimitCase(low(SPO2, 80, 90), evidence(record, second), plunge, Optional.empty());

    assertThat(LimitRules.assess(limitCase, OnnxEcgNetwork.first()).verdict()).isEqualTo(verdict);
  }

  /** Each arrhythmia alarm stands in for the rate alarm that it implies. */
  @Test
  void noTrueArrhythmiaIsLikelyFalseAsALimitAlarm() {
    Map<String, Integer> counts = new TreeMap<>();
    for (RecordFile file : RecordFile.find(Shared.data("challenge2015"))) {
      Recording recording = file.read();
      Evidence evidence = Evidence.at(Alarms.second(300), recording.waveforms(Instant.EPOCH));
      Alarm alarm =
          switch (recording.kind().orElseThrow()) {
            case ASYSTOLE -> low(HEART_RATE, 0, 50);
            case EXTREME_BRADYCARDIA -> low(HEART_RATE, 38, 50);
            default -> high(HEART_RATE, 150, 120);
          };
      String outcome =
          recording.trueAlarm().orElseThrow()
              + " alarm "
              + Alarms.assess(alarm, evidence).verdict();
      counts.merge(outcome, 1, Integer::sum);
    }
    System.out.println(counts);

    assertThat(counts).doesNotContainKey("true alarm likely-false");
    assertThat(counts.get("false alarm likely-false")).isGreaterThan(50);
  }
}
