package org.alarmgate.fhir.intake;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.alarmgate.fhir.Resources.P123;
import static org.alarmgate.fhir.Resources.alert;
import static org.alarmgate.fhir.Resources.bundle;
import static org.alarmgate.fhir.Resources.bytes;
import static org.alarmgate.fhir.Resources.leadTwo;
import static org.alarmgate.fhir.Resources.read;
import static org.alarmgate.fhir.Resources.report;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Item;
import org.alarmgate.fhir.Document;
import org.alarmgate.fhir.Resources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Encodings, limits, and bodies that cannot be parsed. */
class FhirReaderTest {
  private static final String XML =
      """
      <DeviceAlert xmlns="http://hl7.org/fhir">
        <text><div xmlns="http://www.w3.org/1999/xhtml"><B>VT</B></div></text>
        <status value="in-progress"/>
        <code><coding><code value="199832"/></coding></code>
        <subject><reference value="Patient/P123"/></subject>
        <label value="Kammertachykardie ü"/>
      </DeviceAlert>""";
  private static final String JSON = alert("in-progress", P123, "'label':'Kammertachykardie ü'");
  private static final String BUNDLE = bundle("transaction", leadTwo("1 2 3", P123), JSON);

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-32LE", "UTF-32BE", "windows-1252"})
  void anyUsualEncodingIsRead(Charset charset) {
    String declared = "\r\n<?xml version=\"1.0\" encoding=\"UTF-8\"?>" + XML;
    List<String> marks =
        switch (charset.name()) {
          case "UTF-8", "UTF-16LE" -> List.of("", "\uFEFF");
          case "UTF-32LE", "UTF-32BE" -> List.of("\uFEFF");
          default -> List.of("");
        };
    for (String text : List.of(JSON.replace('\'', '"'), declared)) {
      for (String mark : marks) {
        byte[] body = (mark + text).getBytes(charset);
        assertThat(FhirReader.looksLikeFhir(body)).isTrue();
        assertThat(read(body).fault()).isEmpty();
        assertThat(report(read(body)).alarm().text()).isEqualTo("Kammertachykardie ü");
      }
    }
    assertThat(FhirReader.looksLikeFhir("MSH|^~\\&|".getBytes(charset))).isFalse();
  }

  @Test
  void aDeclaredCodePageIsUsed() {
    String xml = "<?xml version='1.0' encoding='ISO-8859-2'?>" + XML.replace('ü', 'ř');
    assertThat(report(read(xml.getBytes(Charset.forName("ISO-8859-2")))).alarm().text())
        .endsWith("ř");
  }

  @Test
  void anUndeclaredCodePageIsNamedAsTheCause() {
    byte[] body = "{\"label\":\"表\"}".getBytes(Charset.forName("Shift_JIS"));
    assertThat(read(body).fault().orElseThrow().toString()).endsWith("the body is not UTF-8");
  }

  @Test
  void s2ABareNaNSpoilsOnlyItsOwnValue() {
    Decoded decoded =
        read(alert("in-progress", "'derivedFrom':[{'limit':{'low':{'value':NaN}}}]", P123));
    assertThat(report(decoded).alarm().origin().patient().id()).isEqualTo("P123");
    assertThat(decoded.fault().orElseThrow().toString())
        .startsWith("DeviceAlert.derivedFrom[0].limit.low.value");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'resourceType':'Bundle','type':'batch','SECRET':[{'resource':%s}]}",
        "{'resourceType':'Bundle','type':'batch','entry':[{'SECRET':%s}]}",
        "{'resourceType':'Patient','SECRET':%s}",
        "{'SECRET':{'payload':[%s]}}"
      })
  void s2AnAlarmInTheWrongPlaceIsDoubtful(String wrapper) {
    Decoded decoded = read(wrapper.formatted(JSON.replace("'high'", "'odd'")));
    assertThat(report(decoded).alarm().origin().patient().id()).isEqualTo("P123");
    assertThat(report(decoded).unscoredReason()).isPresent();
    assertThat(decoded.fault().orElseThrow().toString()).doesNotContain("SECRET");
  }

  @Test
  void s2AnAlarmWithAMisspeltTypeIsNotHiddenByItsNeighbour() {
    String inAlarm =
        "{'resourceType':'Observaton','interpretation':[{'coding':[{'code':'in-alarm'}]}]}";
    Decoded decoded =
        read(bundle("batch", JSON, JSON.replace("DeviceAlert", "DeviceAlarm"), inAlarm));
    assertThat(Resources.all(Item.AlarmReport.class, decoded)).hasSize(3);
    assertThat(decoded.fault().orElseThrow().toString()).startsWith("Bundle.entry[1]");
  }

  @Test
  void aStatusOfUnknownIsDoubtfulAndNoFault() {
    Decoded decoded = read(alert("unknown"));
    assertThat(report(decoded).unscoredReason()).isPresent();
    assertThat(decoded.fault()).isEmpty();
  }

  @Test
  void manyAlertsMayCiteOneLargeObservation() {
    String codings = times(64, "{'code':'" + "c".repeat(200) + "'}");
    String observation =
        "{'resourceType':'Observation','id':'o','code':{'text':'all'},'component':[%s,%s]}"
            .formatted(
                times(63, "{'code':{'coding':[" + codings + "]},'valueQuantity':{'value':1}}"),
                "{'code':{'coding':[{'code':'hr'}]},'valueQuantity':{'value':180}}");
    String citing =
        alert(
            "in-progress",
            "'derivedFrom':[{'reference':'Observation/o','component':{'code':'hr'}}]");
    String[] resources = Collections.nCopies(1001, citing).toArray(String[]::new);
    resources[0] = observation;
    assertThat(Resources.all(Item.AlarmReport.class, read(bundle("batch", resources))))
        .hasSize(1000)
        .allSatisfy(report -> assertThat(report.alarm().source().value()).hasValue(180));
  }

  private static String times(int count, String json) {
    return String.join(",", Collections.nCopies(count, json));
  }

  @Test
  void resourcesMayComeOneToALine() {
    assertThat(read(JSON + "\n" + leadTwo("1") + "\n").items()).hasSize(2);
  }

  @Test
  void noEntityIsLoaded(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("entities.dtd"), "<!ENTITY e \"SECRET\">");
    String doctype = "<!DOCTYPE DeviceAlert SYSTEM \"" + file.toUri() + "\">";
    Decoded decoded = read(doctype + XML.replace("ü", "&e;"));
    assertThat(report(decoded).alarm().text()).doesNotContain("SECRET");
  }

  static Stream<String> beyondALimit() {
    return Stream.of(
        "'x':" + "[".repeat(100_000),
        "'x':[" + "0,".repeat(Document.MAX_ELEMENTS) + "0]",
        "'x':'" + "y".repeat(Document.MAX_BYTES) + "'",
        "'label':'a','label':'b'",
        "'label':SECRET");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("beyondALimit")
  void s2WhatCameBeforeABreakIsADoubtfulAlarm(String rest) {
    Decoded decoded = read(alert("in-progress", P123, rest));
    assertThat(decoded.items()).hasSize(1);
    assertThat(report(decoded).alarm().origin().patient().id()).isEqualTo("P123");
    assertThat(report(decoded).unscoredReason()).isPresent();
    assertThat(decoded.fault().orElseThrow().toString()).doesNotContain("SECRET");
  }

  @Test
  void s2AnAlarmAfterABreakIsUnreadable() {
    assertThat(read(bundle("batch", JSON, "{oops}", JSON)).items())
        .hasExactlyElementsOfTypes(Item.AlarmReport.class, Item.UnreadableAlarm.class);
  }

  @Test
  void s6ABrokenBodyEndsNoAlarmAndGivesNoSignal() {
    assertThat(read(bundle("batch", leadTwo("1 2"), alert("completed"), "{oops}")).items())
        .hasExactlyElementsOfTypes(Item.UnreadableAlarm.class);
  }

  @Test
  void s2AnAlarmCutAnywhereAfterItsTypeIsOneAlarm() {
    for (String whole : List.of(BUNDLE, XML)) {
      for (int n = whole.indexOf("DeviceAlert") + 11; n < whole.length(); n++) {
        Decoded decoded = read(whole.substring(0, n));
        assertThat(decoded.items()).as("cut at %s", n).singleElement().matches(ReadResult::isAlarm);
        assertThat(decoded.fault()).isPresent();
      }
    }
  }

  @Property(tries = 2000, seed = "4")
  void s2NoOneWrongByteLosesAnAlarm(
      @ForAll boolean xml, @ForAll @IntRange(max = 9999) int place, @ForAll byte wrong) {
    byte[] body = bytes(xml ? XML : BUNDLE);
    body[place % body.length] = wrong;
    Decoded decoded = read(body);
    assertThat(decoded.items()).anyMatch(ReadResult::isAlarm);
    assertThat(decoded.fault().toString()).doesNotContain("P123");
  }

  @Property(tries = 300, seed = "4")
  void anyBytesGiveAFault(@ForAll byte[] noise, @ForAll @IntRange(max = 3) int start) {
    String prefix = List.of("", "<", "{\"", "<!DOCTYPE a [").get(start);
    assertThat(read((prefix + new String(noise, ISO_8859_1)).getBytes(ISO_8859_1)).fault())
        .isPresent();
  }
}
