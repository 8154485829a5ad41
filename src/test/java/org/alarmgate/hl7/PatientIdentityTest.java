package org.alarmgate.hl7;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Item;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.cluster.RecordReader;
import org.alarmgate.ledger.cluster.RecordWriter;
import org.alarmgate.testing.TestAlarms;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who a PID-3 names, and whether two name the same person (S8). */
class PatientIdentityTest {
  private static final String MR = "4711^^^HOSP&1.2.3.4&ISO^MR";
  private static final String ACCOUNT = "900^^^HOSP&1.2.3.4&ISO^AN";

  private final Census census = new Census();

  @Property(seed = "1", tries = 100)
  void orderOfTheRepeatsChangesNothing(@ForAll long seed) {
    List<String> repeats =
        new ArrayList<>(List.of(MR, ACCOUNT, "55^^^STATE^SS", "8^^^CLINIC^MR", "77", ""));
    Patient inOrder = patient(String.join("~", repeats));
    Collections.shuffle(repeats, new Random(seed));

    assertThat(patient(String.join("~", repeats))).isEqualTo(inOrder);
    assertThat(inOrder.identifiers().get(0))
        .isEqualTo(new PatientId("4711", "HOSP", "urn:oid:1.2.3.4", "MR"));
  }

  @Property(seed = "1", tries = 200)
  void identifiersComeBackAsTheyWereWritten(
      @ForAll @StringLength(min = 1, max = 12) @Chars({'a', '1', '|', '^', '~', '&', '\\', 'é'})
          String text) {
    Patient patient =
        new Patient(
            List.of(
                new PatientId(text, text, "urn:oid:1.2.3.4", "MR"),
                new PatientId("2", "", "https://h.example/" + text, "AN")));

    assertThat(patient(Identifiers.write(patient))).isEqualTo(patient);
    assertThat(new RecordReader(new RecordWriter().patient(patient).bytes()).patient())
        .isEqualTo(patient);
  }

  @ParameterizedTest
  @CsvSource({
    "4711, true",
    "4711^^^HOSP^PI, true",
    "4711^^^1.2.3.4, true",
    "4711^^^OTHERNAME&1.2.3.4&ISO, true",
    "900, true",
    "900^^^HOSP^AN, true",
    "4712, false",
    "4711^^^CLINIC, false",
    "4711^^^HOSP&1.2.3.5&ISO, false",
    "4711^^^HOSP^AN, false",
    "4712^^^HOSP^MR~900^^^HOSP^AN, false"
  })
  void s8_monitorMayKnowAnyOneOfThePatientsIdentifiers(String monitor, boolean same) {
    Patient admitted = patient(ACCOUNT + "~" + MR);

    assertThat(admitted.contradicts(patient(monitor))).isEqualTo(!same);
    assertThat(patient(monitor).contradicts(admitted)).isEqualTo(!same);
  }

  @Test
  void s8_twoAuthoritiesMayGiveOutOneNumber(@TempDir Path folder) {
    try (Ledger ledger = Ledger.open(folder)) {
      for (String message :
          List.of(
              adt("A01", MR, "1"),
              adt("A01", "4711^^^CLINIC", "2"),
              adt("A01", "4711^^^LAB", "3"),
              adt("A03", "4711^^^LAB", "3"))) {
        Census.Change change = apply(message);
        ledger.database().transaction(() -> ledger.admissions().write(change));
      }
      for (Census each : List.of(census, ledger.admissions().loadInto(new Census()))) {
        assertThat(Stream.of("1", "2", "3").map(bed -> each.patientIn(bed(bed))))
            .containsExactly(patient(MR), patient("4711^^^CLINIC"), Patient.UNKNOWN);
        assertThat(each.placed(new Origin("", "", Bed.NONE, patient("4711"))).bed())
            .isEqualTo(Bed.NONE);
      }
    }
  }

  @Test
  void adtCompletesAMonitorsAccountNumberOnlyOnTheSameBed() {
    apply(adt("A01", ACCOUNT + "~" + MR, "1"));

    assertThat(census.identified(new Origin("", "", bed("1"), patient("900"))).id())
        .isEqualTo("4711");
    assertThat(census.identified(new Origin("", "", bed("2"), patient("900"))).id())
        .isEqualTo("900");
  }

  @Test
  void mergeKeepsTheBedAndItsSignalAndOutlastsATransfer() {
    apply(adt("A01", "TEMP^^^HOSP^MR", "1"));

    Census.Change merge = apply(adt("A40", MR, "") + "MRG|TEMP^^^HOSP^MR\r");

    assertThat(merge.disturbed()).isEmpty();
    assertThat(census.patientIn(bed("1")).id()).isEqualTo("4711");
    apply(adt("A02", MR, "2"));
    assertThat(census.patientIn(bed("1"))).isEqualTo(Patient.UNKNOWN);
    assertThat(
            Identifiers.write(
                census.identified(new Origin("", "", bed("2"), patient("TEMP^^^HOSP^MR")))))
        .isEqualTo(MR);
  }

  private Census.Change apply(String message) {
    return census.apply((Item.Movement) TestAlarms.items(message).get(0));
  }

  private static Bed bed(String number) {
    return new Bed("ICU", "", number, "");
  }

  private static String adt(String event, String identifiers, String bed) {
    return "MSH|^~\\&|ADT||||20260301080000||ADT^"
        + event
        + "|1|P|2.6||||||UNICODE UTF-8\rPID|||"
        + identifiers
        + "\rPV1||I|ICU^^"
        + bed
        + "\r";
  }

  private static Patient patient(String identifiers) {
    return TestAlarms.items(adt("A01", identifiers, "1")).get(0).origin().patient();
  }
}
