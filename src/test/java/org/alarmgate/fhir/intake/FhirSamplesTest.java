package org.alarmgate.fhir.intake;

import static org.alarmgate.fhir.Resources.all;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Item;
import org.alarmgate.fhir.Resources;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.WaveBlock;
import org.alarmgate.testing.Shared;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Published examples, each against its description. */
class FhirSamplesTest {
  private static Decoded sample(String name) throws IOException {
    Decoded decoded = Resources.read(Files.readAllBytes(Shared.sample("fhir/" + name)));
    assertThat(decoded.fault()).isEmpty();
    return decoded;
  }

  @ParameterizedTest
  @CsvSource({
    "r4-phd-rtsa-2.json,    ECG,   I,     100,     116,   -9.908",
    "r6-phd-rtsa-2.json,    ECG,   I,     0.1,     116,   -9.908",
    "r4-phd-rtsa.json,      PLETH, PLETH, 500,     6,     365.6",
    "r5-ecg-microvolt.json, ECG,   ECG,   515.464, 15386, 0.005259",
    "r4-pocd-cvp.xml,       OTHER, MDC_PRESS_BLD_VEN_CENT, 125, 125, 2",
    "r4-pocd-ecg-3lead.xml, ECG,   I II III, 125,  125,   0"
  })
  void waveforms(String file, Channel.Type type, String names, double hz, int count, float first)
      throws IOException {
    List<WaveBlock> blocks =
        all(Item.Wave.class, sample(file)).stream().map(Item.Wave::block).toList();
    assertThat(blocks).extracting(b -> b.channel().name()).containsExactly(names.split(" "));
    for (WaveBlock block : blocks) {
      assertThat(block.channel().type()).isEqualTo(type);
      assertThat(block.rateHz()).isCloseTo(hz, within(1e-3));
      assertThat(block.length()).isEqualTo(count);
      assertThat(block.sample(0)).isCloseTo(first, within(1e-5f));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "r4-communication-resp-rate-alarm.json,         198132,   OTHER,      PRESENT,    ,",
    "r4-phd-spo2-with-alerting-extension.json,      196670,   LIMIT_LOW,  START_ONLY, 80, 100",
    "r6-devicealert-bp-high-flat-draft.json,        196618,   OTHER,      PRESENT,    90, 140",
    "r6-devicealert-bp-high-nested-condition.json,  196648,   LIMIT_HIGH, PRESENT,    90, 140",
    "r6-devicealert-core-example-draft.xml,         196688,   OTHER,      END,        ,",
    "r6-devicealert-sensor-displaced-ballot5.json,  150604.2, TECHNICAL,  PRESENT,    ,",
    "r6-devicealert-spo2-low-nested-condition.json, 196670,   LIMIT_LOW,  PRESENT,    90,"
  })
  void alarms(String file, String event, Kind kind, Phase phase, Double low, Double high)
      throws IOException {
    Alarm alarm = Resources.report(sample(file)).alarm();
    assertThat(alarm.event().id()).isEqualTo(event);
    assertThat(alarm.kind()).isEqualTo(kind);
    assertThat(alarm.phase()).isEqualTo(phase);
    assertThat(alarm.priority()).isEqualTo(Priority.NONE);
    assertThat(alarm.source().low().stream().boxed().findAny()).isEqualTo(Optional.ofNullable(low));
    assertThat(alarm.source().high().stream().boxed().findAny())
        .isEqualTo(Optional.ofNullable(high));
    assertThat(alarm.origin().patient().isKnown()).isTrue();
    assertThat(alarm.origin().device()).isNotEmpty();
  }
}
