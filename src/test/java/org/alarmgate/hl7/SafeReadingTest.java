package org.alarmgate.hl7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.config.RosterFile;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Screens;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.gateway.site.ShippedFiles;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.paging.Roster;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.WaveBlock;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Senders that depart from the standard, with the shipped dialects and with none (S2, S8). */
class SafeReadingTest {
  private static final Path CASES = Path.of("src/test/resources/cases");
  private static final List<Dialect> SHIPPED = ShippedFiles.dialects();
  private static final Hl7 BED = Hl7.bed("1");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "pds-gateway-asystole, asystole",
    "efficia-asystole, asystole",
    "asystole-priority-hi, asystole",
    "asystole-no-priority, asystole",
    "obx8-components, ventricular-tachycardia",
    "vt-name-with-limit-number, ventricular-tachycardia",
    "ventricular-standstill, asystole"
  })
  void lethalAlarmHasItsKindAndHighPriorityWithOrWithoutADialect(String name, String kind) {
    for (List<Dialect> dialects : List.of(SHIPPED, List.<Dialect>of())) {
      assertThat(alarms(dialects, file(name)))
          .extracting(alarm -> alarm.kind().toString(), Alarm::priority, Alarm::phase)
          .containsExactly(
              tuple(kind, Priority.HIGH, name.startsWith("vt-name") ? Phase.PRESENT : Phase.START));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "asystole-priority-hi, priority hi: taken as high",
    "asystole-no-priority, asystole with no priority",
    "vt-name-with-limit-number, its number and its words disagree",
    "pds-gateway-asystole, its row is taken for an alarm"
  })
  void whatWasGuessedIsListed(String name, String guess) {
    assertThat(all(Item.Unmapped.class, List.of(), file(name)))
        .anyMatch(item -> item.code().contains(guess));
  }

  @ParameterizedTest
  @CsvSource({
    "*** V-Fib/Tach, ventricular-fibrillation",
    "VENT FIB, ventricular-fibrillation",
    "VFIB/VTAC, ventricular-fibrillation",
    "ASY STOLE, other",
    "Asystolie, asystole",
    "V TACH, ventricular-tachycardia",
    "VT, ventricular-tachycardia",
    "xBrady 28<40, extreme-bradycardia",
    "Extreme Tachy, extreme-tachycardia",
    "VT low, other",
    "Pulseless VT, ventricular-tachycardia",
    "Asystole - No Pulse, asystole",
    "No asystole, other",
    "SV Tachy, other",
    "Non-Sustain VT, other",
    "Nonsus V-Tach, other",
    "A-Fib, other",
    "Asystole alarm off, other"
  })
  void eventUnderAnUnknownCodeIsKnownByItsText(String text, String kind) {
    assertThat(
            alarms(
                List.of(),
                BED.alarm("0^ACME_EVT_X^99ACME", "A", "start", 0).replace("Alarm text", text)))
        .singleElement()
        .extracting(alarm -> alarm.kind().toString())
        .isEqualTo(kind);
  }

  @ParameterizedTest
  @ValueSource(strings = {"torsade", "critical-low-panic-flag"})
  void someAlarmsAreNeverHeld(String name) {
    assertThat(all(Item.AlarmReport.class, SHIPPED, file(name)))
        .singleElement()
        .satisfies(report -> assertThat(report.unscoredReason()).isPresent());
  }

  @Test
  void s8_bedsThatDifferOnlyInASubcomponentNeverMerge() {
    assertThat(all(Item.Numeric.class, SHIPPED, file("pds-gateway-two-beds")))
        .extracting(item -> item.origin().bed().toString())
        .containsExactly("ICU^^Bed5", "ICU^^Bed6");
    assertThat(all(Item.Numeric.class, List.of(), file("pds-gateway-two-beds")))
        .extracting(item -> item.origin().bed())
        .hasSize(2)
        .doesNotHaveDuplicates();
    assertThat(alarms(SHIPPED, file("pds-gateway-asystole-then-other-bed")))
        .extracting(Alarm::phase)
        .containsExactly(Phase.START);
  }

  @Test
  void listWithNoEndsRepeatsAnAlarmAndStartsItAgainAfterASilence() {
    String first = file("efficia-asystole");

    assertThat(
            alarms(
                SHIPPED,
                first
                    + first.replace("101500", "101505").replace("Asystole", "HR High")
                    + first.replace("101500", "101510")
                    + first.replace("101500", "102000")))
        .extracting(Alarm::kind, Alarm::phase)
        .containsExactly(
            tuple(Kind.ASYSTOLE, Phase.START),
            tuple(Kind.LIMIT_HIGH, Phase.START),
            tuple(Kind.ASYSTOLE, Phase.CONTINUE),
            tuple(Kind.ASYSTOLE, Phase.END),
            tuple(Kind.ASYSTOLE, Phase.START));
  }

  @ParameterizedTest
  @CsvSource({
    "stop-inactive, stop, inactive",
    "inactivate-alarm-off, inactivate, inactive",
    "acknowledged-at-monitor, acknowledged, active"
  })
  void phaseThatPausesPagingIsReadWithItsState(String name, String phase, String state) {
    assertThat(alarms(SHIPPED, file(name)))
        .extracting(alarm -> alarm.phase() + " " + alarm.state(), Alarm::isOver)
        .containsExactly(tuple(phase + " " + state, false));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "ORU^R01;X;OBX|1|ST|ALM1^Alarm^L||Apnea;other",
        "ORU^R01;X;OBX|1|TX|9001^Red Alarm||SpO2 70 < 80;other",
        "ORU^R01;ALARMS;OBX|1|CE|77||12^HR too low;other",
        "ORU^R30;X;OBX|1|ST|EVT||ASYSTOLE;asystole",
        "ORU^R01;X;OBX|1|NM|199684^MDC_EVT_ECG_ASYSTOLE^MDC||1;asystole",
        "ORU^R01;X;OBX|1|ST|199806^^MDC||active;ventricular-fibrillation",
        "ORU^R01;X;OBX|1|ST|E1^V-FIB^L||ON;ventricular-fibrillation",
        "ORU^R01;X;OBX|1|ST|196648^MDC_EVT_HI^MDC||HR high;limit-high",
        "ORU^R01;X;NTE|1||*** ASYSTOLE;asystole",
        "ZAL^Z01;X;ZAL|1|Asystole|High;asystole",
        "ORU^R01;X;OBX|1|ST|E1^V-FIB^L||OFF;",
        "ORU^R01;X;OBX|1|NM|199684^MDC_EVT_ECG_ASYSTOLE^MDC||0;",
        "ORU^R01;X;OBX|1|NM|E2^Asystole threshold^L||4;",
        "ORU^R01;X;OBX|1|ST|E3^Alarm volume^L||loud;",
        "ORU^R01;X;OBX|1|ST|E4^Alarm status^L||No alarms;",
        "ORU^R01;X;OBX|1|ST|E5^Alarms^L||on;",
        "ORU^R01;X;OBX|1|ST|RHY^Rhythm^L||Sinus rhythm;",
        "ORU^R01;X;NTE|1||The patient was resuscitated after a cardiac arrest in May;",
        "ORM^O01;X;NTE|1||Cardiac arrest;"
      })
  void s2_whateverLooksLikeAnAlarmPagesAndIsListedButNoSettingOrProse(
      String type, String request, String segment, String kind) {
    String message = BED.header(type, 0) + "OBR|1|||" + request + "\r" + segment + "\r";

    assertThat(alarms(SHIPPED, message))
        .extracting(alarm -> alarm.kind() + " " + alarm.priority() + " " + alarm.origin().bed())
        .containsExactlyElementsOf(
            Stream.ofNullable(kind).map(each -> each + " high ICU^^1").toList());
    assertThat(all(Item.Unmapped.class, SHIPPED, message))
        .filteredOn(item -> item.what().equals("alarm"))
        .hasSize(kind == null ? 0 : 1);
  }

  @Test
  void endThatLeavesItLatchedIsNotOver() {
    assertThat(alarms(SHIPPED, file("end-inactive-and-latched")))
        .extracting(Alarm::state, Alarm::isOver)
        .containsExactly(tuple(AlarmState.LATCHED, false));
  }

  @Test
  void keepAliveIsKnownByNameUnlessItsNumberIsAnAlarms() {
    assertThat(all(Item.class, SHIPPED, file("watchdog-by-name")))
        .hasSize(3)
        .hasOnlyElementsOfType(Item.KeepAlive.class);
    assertThat(alarms(SHIPPED, BED.alarm("199684^MDC_EVT_WATCHDOG^MDC", "A", "start", 0)))
        .extracting(Alarm::kind)
        .containsExactly(Kind.ASYSTOLE);
  }

  @Test
  void patientIsTheMedicalRecordNumberWithItsSystem() {
    assertThat(alarms(SHIPPED, file("pid-visit-number-first")).get(0).origin().patient().id())
        .isEqualTo("T100");
    assertThat(
            alarms(SHIPPED, file("pid-authority-oid"))
                .get(0)
                .origin()
                .patient()
                .identifiers()
                .get(0)
                .system())
        .isEqualTo("urn:oid:2.999.1.2");
  }

  @ParameterizedTest
  @CsvSource({
    "arterial-sites, ABP, 3, 0",
    "arterial-by-site, ABP, 1, 0",
    "comen-ecg-counts, ECG, 1, 0",
    "marker-disconnected, ECG, 1, 3",
    "wave-flagged-demo, ECG, 1, 4"
  })
  void waveHasItsTypeAndItsInvalidSamples(String name, Channel.Type type, int count, long invalid) {
    assertThat(all(Item.Wave.class, SHIPPED, file(name)))
        .hasSize(count)
        .allSatisfy(
            wave -> {
              assertThat(wave.block().channel().type()).isEqualTo(type);
              assertThat(
                      IntStream.range(0, wave.block().length())
                          .filter(i -> Float.isNaN(wave.block().sample(i)))
                          .count())
                  .isEqualTo(invalid);
            });
  }

  @Test
  void waveThatIsNotUsedIsListed() {
    assertThat(
            all(
                Item.Unmapped.class,
                SHIPPED,
                file("arterial-by-site").replace("artery", "pulmonary artery")))
        .extracting(Item.Unmapped::what)
        .containsExactly("channel");
  }

  @Test
  void leadInConsecutiveComponentsIsOneSignal() throws IOException {
    List<WaveBlock> blocks =
        fhir("ecg-in-consecutive-components").items().stream()
            .map(item -> ((Item.Wave) item).block())
            .toList();

    assertThat(blocks).hasSize(3);
    assertThat(blocks.subList(1, 3))
        .extracting(WaveBlock::start)
        .containsExactly(blocks.get(0).end(), blocks.get(1).end());
  }

  @ParameterizedTest
  @CsvSource({"ecg-no-unit, origin", "factor-null, factor"})
  void scaleThatCannotBeTrustedIsAFaultThatNamesItsField(String name, String field)
      throws IOException {
    assertThat(fhir(name).items()).noneMatch(Item.Wave.class::isInstance);
    assertThat(fhir(name).fault().orElseThrow().toString()).contains(field);
  }

  @ParameterizedTest
  @CsvSource({"assignments-extra-column, Remarks", "assignments-total-row, :6: is a row of totals"})
  void assignmentsKeepTheirRowsAndWarnOfTheRest(String name, String warning) throws IOException {
    Roster roster = RosterFile.read("a.csv", Files.readAllBytes(CASES.resolve(name + ".csv")));

    assertThat(roster.assignments()).hasSize(4);
    assertThat(roster.warnings()).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @CsvSource({
    "2026-10-25T00:30:02Z, +02:00",
    "2026-10-25T01:30:02Z, +01:00",
    "2026-12-01T00:00:00Z, +02:00"
  })
  void timeInTheRepeatedAutumnHourIsTheOneNearestItsArrival(Instant arrival, ZoneOffset offset) {
    Hl7Reader reader = new Hl7Reader(Clock.fixed(arrival, ZoneId.of("Europe/Berlin")), List.of());

    Item item =
        reader
            .read(
                Hl7.bytes(
                    BED.alarm(Hl7.VT, "A", "start", 0).replace(Hl7.time(0), "20261025023000")))
            .decoded()
            .items()
            .get(0);

    assertThat(((Item.AlarmReport) item).alarm().time().orElseThrow().getOffset())
        .isEqualTo(offset);
  }

  @Test
  void sitesDialectExtendsAShippedOne() throws IOException {
    Files.writeString(
        Files.createDirectory(folder.resolve("dialects")).resolve("ours.yaml"),
"""
version: 1
extends: mindray
priorities: {"3": medium}
keep-alives: [link check]
bed:
  fields: {unit: MSH-4, bed: PID-3}
scales:
  131330: {step: 0.5, zero: 10}
invalid-samples: 20
""");
    List<Dialect> dialects = SiteConfiguration.dialects(Optional.of(folder));
    UnaryOperator<String> theirs =
        message -> message.replaceFirst("&\\|\\w+\\|\\w*\\|", "&|MINDRAY|NORTH|");
    String alarm = theirs.apply(BED.alarm("30010^MNDRY_EVT_X^99MNDRY", "A", "start", "3", 0));

    assertThat(alarms(dialects, alarm))
        .extracting(Alarm::kind, Alarm::priority, each -> each.origin().bed().toString())
        .containsExactly(tuple(Kind.VENTRICULAR_FIBRILLATION, Priority.MEDIUM, "NORTH^^MRN-1"));
    assertThat(all(Item.class, dialects, alarm.replace("Alarm text", "Link check")))
        .hasOnlyElementsOfType(Item.KeepAlive.class);
    WaveBlock wave =
        all(Item.Wave.class, dialects, theirs.apply(file("wave-flagged-demo").replace("DEMO", "")))
            .get(0)
            .block();
    assertThat(IntStream.range(0, 4).mapToObj(wave::sample))
        .containsExactly(0f, Float.NaN, 10f, 15f);
  }

  private static String file(String name) {
    return TextFiles.read(CASES.resolve(name + ".hl7"), 1 << 20)
            .replaceAll("[\\x0b\\x1c]", "")
            .replaceAll("[\r\n]+", "\r")
            .strip()
        + "\r";
  }

  private static Decoded fhir(String name) throws IOException {
    return new FhirReader(ZoneOffset.UTC).read(Files.readAllBytes(CASES.resolve(name + ".json")));
  }

  private static <T> List<T> all(Class<T> type, List<Dialect> dialects, String messages) {
    Hl7Reader reader = new Hl7Reader(ZoneOffset.UTC, dialects);
    return Arrays.stream(messages.split("(?=MSH\\|)", -1))
        .flatMap(message -> reader.read(Hl7.bytes(message)).decoded().items().stream())
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }

  /** As the gateway derives them, from alarm messages and from screens. */
  private static List<Alarm> alarms(List<Dialect> dialects, String messages) {
    Screens screens = new Screens(() -> "id");
    List<Alarm> alarms = new ArrayList<>();
    for (Item item : all(Item.class, dialects, messages)) {
      List<Alarm> changes =
          item instanceof Item.Screen screen
              ? screens.changes(screen)
              : item instanceof Item.AlarmReport report ? List.of(report.alarm()) : List.of();
      changes.forEach(screens::note);
      alarms.addAll(changes);
    }
    return alarms;
  }
}
