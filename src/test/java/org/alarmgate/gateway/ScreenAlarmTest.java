package org.alarmgate.gateway;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.site.ShippedFiles;
import org.alarmgate.hl7.MessageFile;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Shared;
import org.junit.jupiter.api.Test;

/** Alarms that are only text on a screen get a life, and leave as PCD-04. */
class ScreenAlarmTest extends RigTestBase {
  @Test
  void rowsStartContinueAndEndWhileTheirNumbersChangeAndAcrossARestart() {
    screen("2^YellowAlarm|**SpO2   86  <90", "1^RedAlarm|***xTachy 160>140");
    screen("2^YellowAlarm|**SpO2   84  <90", "1^RedAlarm|***xTachy 171>140");
    rig.crashAndRestart();
    screen("2^YellowAlarm|**SpO2   85  <90");
    screen();
    screen();

    assertThat(rig.pages)
        .extracting(
            page ->
                page.outcome().alarm().kind()
                    + " "
                    + page.outcome().alarm().phase()
                    + " "
                    + page.outcome().sequence())
        .containsExactlyInAnyOrder(
            "limit-low start 1",
            "extreme-tachycardia start 1",
            "limit-low continue 2",
            "extreme-tachycardia continue 2",
            "extreme-tachycardia end 3",
            "limit-low continue 3",
            "limit-low end 4");
    assertThat(rig.pages)
        .allSatisfy(
            page -> {
              Alarm sent =
                  ((Item.AlarmReport)
                          new Hl7Reader(ZoneOffset.UTC)
                              .read(Hl7.bytes(page.text()))
                              .decoded()
                              .items()
                              .get(0))
                      .alarm();
              assertThat(sent)
                  .usingRecursiveComparison()
                  .comparingOnlyFields(
                      "kind", "phase", "priority", "text", "origin.bed", "id.value")
                  .isEqualTo(page.outcome().alarm());
            });
  }

  @Test
  void s2_unknownTextPagesAsOtherAndIsListed() {
    screen("1^RedAlarm|***Brand New 12 ^& <b>");

    assertThat(rig.onlyPage().alarm().kind()).isEqualTo(Kind.OTHER);
    assertThat(rig.onlyPage().alarm().priority()).isEqualTo(Priority.HIGH);
    assertThat(rig.unmapped.list())
        .singleElement()
        .satisfies(seen -> assertThat(seen.term().code()).startsWith("brand new"));
  }

  @Test
  void realCaptureGivesEachAlarmOneStartAndOneEnd() throws IOException {
    for (byte[] message :
        MessageFile.split(
            Files.readAllBytes(Shared.sample("vendor/philips-stream-bed-idemo4.mllp")))) {
      assertThat(rig.send(new String(message, ISO_8859_1))).isEmpty();
      rig.pass(5);
    }

    assertThat(rig.records)
        .extracting(page -> page.outcome().alarm())
        .filteredOn(alarm -> alarm.phase() != Phase.CONTINUE)
        .extracting(alarm -> alarm.kind() + " " + alarm.phase())
        .containsExactly("technical start", "technical end", "limit-low start", "limit-low end");
  }

  @Test
  void dialectsInTheJarAreThoseOfTheFolder() {
    assertThat(ShippedFiles.dialects())
        .extracting(Dialect::name)
        .isEqualTo(
            new SiteFiles(Path.of("routes")).dialects().stream().map(Dialect::name).toList());
  }

  private void screen(String... rows) {
    StringBuilder message =
        new StringBuilder(
            "MSH|^~\\&|||||||ORU^R01|HP1|P|2.3||||||8859/1\rPID|||\"\"\rPV1||I|ICU^^Bed1&0&0\rOBR|||||||"
                + Hl7.time(rig.now()).substring(0, 14)
                + "\r");
    for (String row : rows) {
      message.append("OBX||TX|").append(row.replace("|", "^MDIL-ALERT||")).append("   ||||||F\r");
    }
    assertThat(rig.send(message.toString())).isEmpty();
    rig.pass(5);
  }
}
