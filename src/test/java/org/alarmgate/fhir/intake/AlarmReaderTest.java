package org.alarmgate.fhir.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.alarmgate.fhir.Resources.P123;
import static org.alarmgate.fhir.Resources.TIME;
import static org.alarmgate.fhir.Resources.alert;
import static org.alarmgate.fhir.Resources.all;
import static org.alarmgate.fhir.Resources.bundle;
import static org.alarmgate.fhir.Resources.leadTwo;
import static org.alarmgate.fhir.Resources.mdc;
import static org.alarmgate.fhir.Resources.read;
import static org.alarmgate.fhir.Resources.report;
import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Item;
import org.alarmgate.fhir.Outcomes;
import org.alarmgate.fhir.Resources;
import org.alarmgate.fhir.ehr.BundleWriter;
import org.alarmgate.signal.WaveBlock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AlarmReaderTest {
  private static final BundleWriter WRITER = new BundleWriter();

  private static <E> E cycle(E[] values, int index) {
    return values[index % values.length];
  }

  @ParameterizedTest
  @EnumSource
  void ourOwnBundleReadsBackAsTheSameAlarm(Phase phase) {
    int i = List.of(Phase.values()).indexOf(phase);
    Alarm alarm =
        Outcomes.alarm(
            cycle(Kind.values(), i),
            cycle(Priority.values(), i),
            phase,
            cycle(AlarmState.values(), i));
    Decoded decoded =
        read(WRITER.write(Outcomes.outcome(alarm, Outcomes.FALSE, Action.FORWARDED), List.of()));
    assertThat(decoded.fault()).isEmpty();
    assertThat(report(decoded).alarm()).isEqualTo(alarm);
  }

  @ParameterizedTest
  @ValueSource(strings = {"99 MNDRY/#?+", "<b>&\"心率", "1.2.840.114350.1"})
  void oddTextsReadBackAndAMissingTimeStaysMissing(String text) {
    Alarm alarm = Outcomes.alarmOf(text, OptionalDouble.of(1e-30));
    Outcome outcome = Outcomes.outcome(alarm, Outcomes.FALSE, Action.FORWARDED);
    assertThat(report(read(WRITER.write(outcome, List.of()))).alarm()).isEqualTo(alarm);
  }

  @Test
  void theStripIsAttachedAndNotStreamedInJsonAndInHapisXml() {
    byte[] json = WRITER.write(Outcomes.started(), Outcomes.strip());
    FhirContext hapi = FhirContext.forR4Cached();
    String xml =
        hapi.newXmlParser()
            .encodeResourceToString(hapi.newJsonParser().parseResource(new String(json, UTF_8)));
    for (Decoded decoded : List.of(read(json), read(xml.getBytes(UTF_8)))) {
      Item.AlarmReport report = report(decoded);
      assertThat(report.alarm()).isEqualTo(Outcomes.started().alarm());
      assertThat(report.unscoredReason()).isEmpty();
      assertThat(all(Item.Wave.class, decoded)).isEmpty();
      assertThat(report.attached())
          .extracting(WaveBlock::channel)
          .containsExactly(Outcomes.II, Outcomes.PLETH);
      assertThat(report.attached().get(0).start()).isEqualTo(Outcomes.strip().get(0).start());
      assertThat(Resources.samples(report.attached().get(0)))
          .containsExactly(0.1f, Float.NaN, -0.35f, 1.2f);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          in-progress      | 'presence':true                   | PRESENT | ACTIVE   | false
          in-progress      | 'presence':false                  | PRESENT | INACTIVE | false
          in-progress      | 'signal':[{'presence':'latched'}] | PRESENT | LATCHED  | false
          completed        | 'presence':false                  | END     | INACTIVE | false
          completed        | 'presence':true                   | END     | INACTIVE | true
          entered-in-error | 'label':'VT'                      | END     | INACTIVE | false
          unknown          | 'label':'VT'                      | PRESENT | ACTIVE   | true
          """)
  void statusGivesThePhase(
      String status, String more, Phase phase, AlarmState state, boolean doubt) {
    Item.AlarmReport report = report(read(alert(status, more)));
    assertThat(report.alarm().phase()).isEqualTo(phase);
    assertThat(report.alarm().state()).isEqualTo(state);
    assertThat(report.unscoredReason().isPresent()).isEqualTo(doubt);
  }

  @Test
  void theIdentifierNamesAnAlarmBeforeItsId() {
    assertThat(report(read(alert("in-progress"))).alarm().id().isReference()).isFalse();
    assertThat(report(read(alert("in-progress", "'id':'a'"))).alarm().id())
        .isEqualTo(new AlarmId("a", true, ""));
    String both = alert("in-progress", "'id':'a'", "'identifier':[{'value':'b'}]");
    assertThat(report(read(both)).alarm().id()).isEqualTo(new AlarmId("b", true, ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          08:15:00+01:00                | SECRET        | DeviceAlert.occurrence.start
          'high'                        | 'SECRET'      | DeviceAlert.priority
          'value':120                   | 'value':'SECRET' | DeviceAlert.derivedFrom[0].limit.high.value
          'resourceType':'DeviceAlert', | ""            | Resource.resourceType
          """)
  void s2AnOddPartMakesTheAlarmDoubtful(String right, String wrong, String place) {
    String good = alert("in-progress", "'derivedFrom':[{'limit':{'high':{'value':120}}}]");
    Decoded decoded = read(good.replaceFirst(Pattern.quote(right), wrong));
    assertThat(report(decoded).alarm().kind()).isEqualTo(Kind.VENTRICULAR_TACHYCARDIA);
    assertThat(report(decoded).unscoredReason()).isPresent();
    assertThat(decoded.fault().orElseThrow().toString()).startsWith(place).doesNotContain("SECRET");
  }

  @Test
  void s2AnAlertThatNamesNoEventIsUnreadableButKeepsItsPatient() {
    assertThat(read("{'resourceType':'DeviceAlert'," + P123 + "}").items())
        .containsExactly(
            new Item.UnreadableAlarm(new Origin("FHIR", "", Bed.NONE, new Patient("P123", ""))));
  }

  @Test
  void s8OnlyTheSameSubjectsWaveformsAreAttached() {
    String other = "'subject':{'reference':'Patient/P9'}";
    Decoded decoded =
        read(
            bundle(
                "collection",
                alert("in-progress", P123),
                leadTwo("1 2 3", P123),
                leadTwo("1", other),
                leadTwo("1 2")));
    assertThat(report(decoded).attached()).extracting(WaveBlock::length).containsExactly(3);
    assertThat(report(decoded).unscoredReason()).isEmpty();
    assertThat(decoded.items()).hasSize(4).last().isInstanceOf(Item.AlarmReport.class);

    String citing = alert("in-progress", P123, "'derivedFrom':[{'reference':'Observation/w'}]");
    Item.AlarmReport report =
        report(read(bundle("collection", citing, leadTwo("1", other, "'id':'w'"))));
    assertThat(report.attached()).isEmpty();
    assertThat(report.unscoredReason())
        .contains("the attached waveform is of another patient or bed");
  }

  @Test
  void s2ABrokenWaveformMakesItsAlarmDoubtful() {
    Decoded decoded = read(bundle("batch", alert("in-progress", P123), leadTwo("1 x", P123)));
    assertThat(report(decoded).unscoredReason()).contains("the attached waveform cannot be read");
    assertThat(decoded.fault().orElseThrow().toString())
        .isEqualTo(
            "Bundle.entry[1].resource.valueSampledData.data:"
                + " expected a decimal number, E, L or U as value 2");
  }

  @Test
  void containedEvidenceGivesTheStripAndTheValue() {
    String rate =
        "{'resourceType':'Observation','id':'hr','code':%s,'valueQuantity':{'value':172}}"
            .formatted(mdc(147842));
    Item.AlarmReport report =
        report(
            read(
                alert(
                    "in-progress",
                    "'contained':[" + leadTwo("1 2", "'id':'w'") + "," + rate + "]",
                    "'derivedFrom':[{'observation':{'reference':'#w'}},{'reference':'#hr'}]")));
    assertThat(report.attached()).hasSize(1);
    assertThat(report.alarm().source().value()).hasValue(172);
    assertThat(report.alarm().time()).contains(OffsetDateTime.parse(TIME));
  }

  @Test
  void s2EveryAlarmOfAnyNumberAndDepthIsRead() {
    String[] alerts = Stream.generate(() -> alert("in-progress")).limit(150).toArray(String[]::new);
    List<Item.AlarmReport> reports =
        all(Item.AlarmReport.class, read(bundle("message", bundle("collection", alerts))));
    assertThat(reports).hasSize(150).filteredOn(r -> r.unscoredReason().isPresent()).hasSize(50);
  }

  @Test
  void otherResourcesAreAlarmsOnlyByAnEventCode() {
    String flag = "{'resourceType':'Flag','status':'active','code':%s}";
    assertThat(report(read(flag.formatted(mdc(199684)))).alarm().kind()).isEqualTo(Kind.ASYSTOLE);
    assertThat(read(flag.formatted("{'text':'Fall risk'}")).items())
        .containsExactly(new Item.Unrecognised(FhirReader.NOBODY, "Flag"));
    assertThat(read(flag.formatted(mdc(198200))).items())
        .containsExactly(new Item.KeepAlive(FhirReader.NOBODY, false));
    String observation =
        "{'resourceType':'Observation','status':'final','code':%s,'valueCodeableConcept':%s}";
    Alarm alarm = report(read(observation.formatted(mdc(196616), mdc(199684)))).alarm();
    assertThat(alarm.kind()).isEqualTo(Kind.ASYSTOLE);
    assertThat(alarm.phase()).isEqualTo(Phase.START_ONLY);
  }
}
