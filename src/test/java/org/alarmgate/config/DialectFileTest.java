package org.alarmgate.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.Item;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.signal.Channel;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DialectFileTest {
  private static final String ACME =
      """
      version: 1
      match: {sender: MINDRAY_ACME*}
      time-zone: Europe/Zurich
      bed: {pattern: '(?<unit>\\w+)-(?<bed>\\d+)', addresses: {192.0.2.7: ICU^^7}}
      events: {E1: asystole}
      texts: [{pattern: 'Kammertachy.*', is: ventricular-tachycardia}]
      channels: {W9: ecg V}
      """;

  private final Hl7Reader reader =
      new Hl7Reader(
          ZoneOffset.UTC,
          Stream.concat(new SiteFiles(Path.of("routes")).dialects().stream(), Stream.of(read(ACME)))
              .toList());

  @Test
  void sitesOwnDialectBeatsAShippedOneAndMapsCodeTextBedZoneAndChannel() {
    Hl7 monitor = new Hl7("MINDRAY_ACME_2", "", "ICU-3");

    Alarm byCode = alarm(monitor.alarm("e1^^99ACME", "A", "start", 0).replace("+0000", ""), "");
    Alarm byText =
        alarm(
            new Hl7("MINDRAY_ACME", "", "")
                .alarm("E2^^99ACME", "A", "start", 0)
                .replace("Alarm text", "KAMMERTACHYKARDIE"),
            "192.0.2.7");
    Item wave =
        reader
            .read(
                Hl7.bytes(
                    monitor.waves(0, 1).replace("131330^MDC_ECG_ELEC_POTL_II^MDC", "W9^^99ACME")))
            .decoded()
            .items()
            .get(0);

    assertThat(List.of(byCode, byText))
        .extracting(alarm -> alarm.kind() + " " + alarm.origin().bed())
        .containsExactly("asystole ICU^^3", "ventricular-tachycardia ICU^^7");
    assertThat(byCode.time()).contains(OffsetDateTime.parse("2026-03-01T08:00+01:00"));
    assertThat(((Item.Wave) wave).block().channel()).isEqualTo(new Channel(Channel.Type.ECG, "V"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      time-zone:     | timezone:  | acme.yaml:3
      asystole       | asystoly   | did you mean 'asystole'
      Kammertachy.*  | Kammer(    | expected a regular expression
      ecg V          | ekg V      | acme.yaml:7
      version: 1     | version: 2 | acme.yaml:1
      ICU^^7         | ICU        | expected a bed
      """)
  void mistakeIsRefusedWithItsPlace(String right, String wrong, String error) {
    assertThatThrownBy(() -> read(ACME.replace(right, wrong)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(error);
  }

  private Alarm alarm(String message, String address) {
    return reader.read(Hl7.bytes(message), address).decoded().items().stream()
        .filter(Item.AlarmReport.class::isInstance)
        .map(item -> ((Item.AlarmReport) item).alarm())
        .findFirst()
        .orElseThrow();
  }

  private static Dialect read(String text) {
    return DialectFile.read("acme", ConfigNode.parse("acme.yaml", text));
  }
}
