package org.alarmgate.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Priority;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Screens;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Real messages from other systems, read with the shipped dialects as their index describes them.
 */
class SamplesTest {
  private static final Hl7Reader READER =
      new Hl7Reader(ZoneOffset.UTC, new SiteFiles(Path.of("routes")).dialects());

  private static final Map<String, String> PLACEHOLDERS =
      Map.of(
          "AlarmCode",
          "1.7.4.147842.1",
          "AlarmText",
          "30010^MNDRY_EVT_ECG_VFIB_VTAC^99MNDRY",
          "AlarmLevel",
          "H~PH~SP",
          "Start",
          "start",
          "Active",
          "active",
          "Datetime",
          "20190521153538.0000+0800",
          "DatetimeSub1",
          "20190521153537.0000+0800",
          "Unit",
          "ICU",
          "Bed",
          "4");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      pcd04/draeger-ref-sensor-disconnect-start    | CU1^^Bed001^TAM      | technical start low
      pcd04/ge-mural-advisory-update               | ICU^B1^B1^GE_BLR_LAB | other update medium
      pcd04/ihe-tf-advisory-timeout                | HO 3 West ICU^10^1   | other start medium
      pcd04/ihe-tf-mindray-spo2-low-start          | HO Surgery^OR^1      | limit-low start medium 88.0
      pcd04/ihe-tf-pump-occlusion-start            | HO 3 West ICU^10^1   | technical start none
      pcd04/ihe-tf-pump-occlusion-end              | HO 3 West ICU^10^1   | technical end none
      pcd04/mindray-egateway-alarm.template        | ICU^Room^4^Facility  | ventricular-fibrillation start high 155.0
      pcd04/mindray-lead-off-start                 | HDU^507^3            | technical start low
      pcd04/mindray-nseries-abp-mean-low-start     | ^^2                  | limit-low start medium 61.0
      pcd04/mindray-nseries-lead-off-start         | ^^2                  | technical start low
      pcd04/mindray-vs900-status-off-start         | ''                   | technical start medium
      pcd04/nist-ecg-tachy-start-multi-obr         | U1                   | other start high 180.0
      vendor/mindray-pds-phys-alarm-temp-low       | ''                   | limit-low start medium
      vendor/mindray-pds-tech-alarms               | ''                   | technical start none; technical start none
      vendor/philips-four-alerts                   | ICU/PCU^^iDemo1      | technical start medium; other start high; limit-high start medium 40.0; limit-low start medium 86.0
      vendor/philips-inop-no-data                  | ICU/PCU^^iDemo4      | technical start medium
      vendor/philips-inop-spo2-no-pulse            | ICU/PCU^^pDemo6      | technical start medium
      vendor/philips-red-xtachy                    | ICU/PCU^^iDemo2      | limit-high start medium 40.0; extreme-tachycardia start high
      vendor/philips-short-yellow-hr-low           | ICU/PCU^^pDemo7      | limit-low start low
      vendor/philips-short-yellow-pacer            | ICU/PCU^^pDemo7      | other start low; limit-high start medium
      vendor/philips-short-yellow-pause            | ICU/PCU^^pDemo7      | other start low
      vendor/philips-yellow-icp-low                | ICU/PCU^^iDemo4      | limit-low start medium -1.0
      vendor/philips-yellow-st                     | ICU/PCU^^pDemo5      | other start medium; other start medium
      """)
  void alarms(String sample, String bed, String expected) throws IOException {
    List<Alarm> alarms = alarms(sample);

    assertThat(alarms).extracting(alarm -> alarm.origin().bed().toString()).containsOnly(bed);
    assertThat(alarms)
        .extracting(
            a ->
                a.kind()
                    + " "
                    + a.phase()
                    + " "
                    + a.priority()
                    + (a.source().value().isPresent()
                        ? " " + a.source().value().getAsDouble()
                        : ""))
        .containsExactly(expected.split("; ", -1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      pcd01/ihe-tf-episodic-nibp             | 150021=111.0 150022=60.0 150023=80.0 149546=63.0
      pcd01/ihe-tf-philips-periodic          | 150021=117.0 147842=80.0 151562=30.0 150456=99.0
      pcd01/ipf-continua-bp                  | 150021=120.0 150022=80.0 150023=100.0
      pcd01/ipf-continua-oximeter            | 150456=80.5
      pcd01/ipf-maximum                      | 150021=140.0 150022=70.0 150023=100.0
      pcd01/ipf-request                      | 150021=120.0 150022=80.0 150023=100.0
      pcd01/ipf-request2                     | 147842=60.0 150033=120.0 150034=80.0 150035=92.0
      pcd01/mindray-egateway-vitals.template | 147842=60.0
      pcd01/nist-mindray-a7                  | 150033=108.0 150034=73.0 150035=91.0 149522=82.0
      pcd01/t5-oximetry-loinc-first          | 149530=55.0
      vendor/mindray-pds-nibp                | 150021=120.0 150022=80.0 150023=93.0 150021=NaN
      vendor/mindray-pds-periodic            | 147842=60.0 105=NaN
      vendor/philips-icp-cleared             | 147842=60.0
      """)
  void numerics(String sample, String expected) throws IOException {
    assertThat(items(sample, Item.Numeric.class))
        .extracting(
            n -> n.measurement().code().id() + "=" + n.measurement().value().orElse(Double.NaN))
        .contains(expected.split(" ", -1));
    assertThat(alarms(sample)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      waveform/mindray-ecg-pleth-invalid              | 2  | I 500.0 500; PLETH 60.0 58
      waveform/t5-wcm-decimal-samples                 | 3  | I 150.0 3; II 150.0 3; PLETH 125.0 3
      waveform/mindray-egateway-multichannel.template | 29 | ART 128.0 128; PLETH 60.0 60; RESP 256.0 256; II 500.0 500; aVF 500.0 500; V6 500.0 500
      """)
  void waveforms(String sample, int count, String expected) throws IOException {
    assertThat(items(sample, Item.Wave.class))
        .extracting(
            w -> w.block().channel().name() + " " + w.block().rateHz() + " " + w.block().length())
        .hasSize(count)
        .contains(expected.split("; ", -1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pcd04/draeger-ref-watchdog",
        "vendor/philips-nmd-clock",
        "other/nist-pcd10-pump-event-oru-r42",
        "pcd05/draeger-ref-status-delivered",
        "ack/draeger-ref-ack-r40"
      })
  void theseAreNoAlarms(String sample) throws IOException {
    assertThat(items(sample, Item.class))
        .singleElement()
        .isInstanceOf(sample.endsWith("watchdog") ? Item.KeepAlive.class : Item.Unrecognised.class);
  }

  @Test
  void alarmIsKnownByItsIdAndTimesKeepTheirOffsets() throws IOException {
    assertThat(alarms("pcd04/ihe-tf-pump-occlusion-end").get(0).id().value())
        .isEqualTo(alarms("pcd04/ihe-tf-pump-occlusion-start").get(0).id().value())
        .startsWith("E0001_27");
    assertThat(alarms("pcd04/mindray-lead-off-start").get(0).time())
        .contains(OffsetDateTime.parse("2026-01-24T12:47:38+08:00"));
    assertThat(alarms("vendor/philips-yellow-icp-low").get(0).source().unit().id())
        .isEqualTo("266016");
    assertThat(alarms("vendor/mindray-pds-phys-alarm-list"))
        .hasSize(7)
        .allMatch(alarm -> alarm.priority() == Priority.MEDIUM);
  }

  @Test
  void inspectShowsTheEndThatAScreenOnlyImpliesAndReadsFhir() {
    Cli run =
        Cli.run(
            "inspect",
            Shared.sample("vendor/philips-yellow-icp-low.hl7"),
            Shared.sample("vendor/philips-icp-cleared.hl7"),
            Shared.sample("fhir/r6-devicealert-spo2-low-nested-condition.json"));

    assertThat(run.exit()).isZero();
    assertThat(run.out().lines().filter(line -> line.contains("\"item\":\"alarm\"")))
        .extracting(line -> new ObjectMapper().readTree(line))
        .extracting(
            json ->
                json.get("dialect").asText()
                    + " "
                    + json.get("kind").asText()
                    + " "
                    + json.get("phase").asText())
        .containsExactly(
            "philips-classic limit-low start",
            "philips-classic limit-low end",
            "fhir limit-low present");
  }

  private static List<Alarm> alarms(String sample) throws IOException {
    return Stream.concat(
            items(sample, Item.AlarmReport.class).stream().map(Item.AlarmReport::alarm),
            items(sample, Item.Screen.class).stream()
                .flatMap(screen -> new Screens(() -> "id").changes(screen).stream()))
        .toList();
  }

  private static <T> List<T> items(String sample, Class<T> type) throws IOException {
    String text =
        Pattern.compile("\\{\\{\\.(\\w+)}}")
            .matcher(Files.readString(Shared.sample(sample + ".hl7"), ISO_8859_1))
            .replaceAll(name -> PLACEHOLDERS.getOrDefault(name.group(1), "X"));
    Decoded decoded = READER.read(text.getBytes(ISO_8859_1)).decoded();
    assertThat(decoded.fault()).isEmpty();
    return decoded.items().stream().filter(type::isInstance).map(type::cast).toList();
  }
}
