package org.alarmgate.fhir.ehr;

import static org.alarmgate.fhir.Outcomes.ONSET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.fhir.Canonical;
import org.alarmgate.fhir.Outcomes;
import org.alarmgate.signal.Waveform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BundleWriterTest {
  private static final BundleWriter WRITER = new BundleWriter();

  private static JsonNode write(Outcome outcome, List<Waveform> strip) throws IOException {
    return new ObjectMapper().readTree(WRITER.write(outcome, strip));
  }

  private static JsonNode component(JsonNode alarm, String code) {
    for (JsonNode component : alarm.path("component")) {
      if (component.at("/code/coding/0/code").asText().equals(code)) {
        return component;
      }
    }
    throw new AssertionError("no component " + code);
  }

  private static String term(JsonNode alarm, String code) {
    return component(alarm, code).at("/valueCodeableConcept/coding/0/code").asText();
  }

  @Test
  void theObservationCarriesTheWholeAlarmAndItsVerdict() throws IOException {
    JsonNode alarm = write(Outcomes.started(), Outcomes.strip()).at("/entry/0/resource");

    assertThat(alarm.at("/code/coding").findValuesAsText("code"))
        .containsExactly("199832", "ventricular-tachycardia");
    assertThat(alarm.at("/code/coding/0/system").asText()).isEqualTo(Canonical.MDC);
    assertThat(alarm.at("/code/text").asText()).isEqualTo("***V-Tach");
    assertThat(alarm.at("/effectivePeriod/start").asText())
        .isEqualTo("2026-03-01T08:15:00.000+01:00");
    assertThat(alarm.path("extension").findValuesAsText("valueString"))
        .containsExactly("ICU", "4", "B", "NORTH", "MONITORS", "77", "1.7.4");
    assertThat(Stream.of("priority", "phase", "state", "source", "verdict", "action"))
        .map(code -> term(alarm, code))
        .containsExactly("high", "start", "active", "147842", "likely-false", "delayed");
    assertThat(component(alarm, "source-value").findValuesAsText("value"))
        .containsExactly("172", "50", "120");
    assertThat(component(alarm, "probability").findValuesAsText("value")).containsExactly("0.03");
    assertThat(component(alarm, "held").findValuesAsText("value")).containsExactly("10000");
  }

  @Test
  void refersToThePatientByIdentifierAndNamesTheModel() throws IOException {
    JsonNode bundle = write(Outcomes.started(), Outcomes.strip());

    assertThat(bundle.path("entry").findValuesAsText("resourceType"))
        .containsExactly("Observation", "Device", "Observation", "Observation", "Provenance");
    assertThat(bundle.findValues("subject"))
        .hasSize(3)
        .allMatch(s -> s.at("/identifier/value").asText().equals("P123") && !s.has("reference"));
    assertThat(bundle.at("/entry/4/resource/agent/0/who/display").asText()).isEqualTo("trees/1");
    assertThat(bundle.findValuesAsText("reference")).isSubsetOf(bundle.findValuesAsText("fullUrl"));
  }

  @Test
  void aLaterChangeUpdatesTheSameResourcesAndAddsAProvenance() throws IOException {
    JsonNode start = write(Outcomes.started(), Outcomes.strip());
    JsonNode end = write(Outcomes.ended(ONSET, ONSET.plusSeconds(4)), Outcomes.strip());

    assertThat(end.findValues("request").subList(0, 4))
        .isEqualTo(start.findValues("request").subList(0, 4));
    assertThat(end.at("/entry/4/request")).isNotEqualTo(start.at("/entry/4/request"));
    assertThat(end.at("/entry/0/request/url").asText()).isEqualTo("Observation/" + Outcomes.ID);
    assertThat(end.findValue("derivedFrom")).hasSize(2).isEqualTo(start.findValue("derivedFrom"));
    assertThat(start.at("/entry/0/resource/status").asText()).isEqualTo("preliminary");
    assertThat(end.at("/entry/0/resource/status").asText()).isEqualTo("final");
  }

  @Test
  void theSameInputGivesTheSameBytesOnAnyWriterAndThread() {
    byte[] expected = WRITER.write(Outcomes.started(), Outcomes.strip());
    BundleWriter other = new BundleWriter();

    assertThat(
            IntStream.range(0, 50)
                .parallel()
                .mapToObj(i -> other.write(Outcomes.started(), Outcomes.strip())))
        .allMatch(bytes -> Arrays.equals(bytes, expected));
  }

  @ParameterizedTest
  @CsvSource({"0,1", "0,1e-9", "2048,900", "-5,0.01", "1e6,3", "0,1e30", "7,0", "0,0"})
  void aSignalOfAnyScaleAndOffsetReadsBack(double offset, double amplitude) throws IOException {
    float[] samples = new float[100];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = i == 3 ? Float.NaN : (float) (offset + amplitude * Math.sin(i / 7.0));
    }
    JsonNode sampled =
        write(Outcomes.started(), List.of(Outcomes.wave(Outcomes.PLETH, samples)))
            .findValue("valueSampledData");

    String[] data = sampled.path("data").asText().split(" ", -1);
    assertThat(data).hasSize(100);
    assertThat(data[3]).isEqualTo("E");
    assertThat(sampled.path("period").asDouble()).isEqualTo(4);
    for (int i = 4; i < data.length; i++) {
      double value =
          sampled.at("/origin/value").asDouble()
              + sampled.path("factor").asDouble() * Long.parseLong(data[i]);
      assertThat(value).isCloseTo(samples[i], within(amplitude * 2e-4 + 1e-14));
    }
  }

  @Test
  void systemsAndUnitsFitAServersIndex() throws IOException {
    Alarm odd = Outcomes.alarmOf("心".repeat(300), OptionalDouble.of(1));
    JsonNode bundle = write(Outcomes.outcome(odd, Outcomes.FALSE, Action.FORWARDED), List.of());

    assertThat(Stream.of("system", "unit").flatMap(name -> bundle.findValuesAsText(name).stream()))
        .isNotEmpty()
        .allMatch(text -> text.length() <= 200);
  }

  @Test
  void markupStaysTextAndControlCharactersGo() throws IOException {
    Alarm odd = Outcomes.alarmOf("<b>\"HR\"</b>\0\r\n> 心率 \\", OptionalDouble.empty());
    JsonNode bundle = write(Outcomes.outcome(odd, Outcomes.FALSE, Action.FORWARDED), List.of());

    assertThat(bundle.at("/entry/0/resource/code/text").asText())
        .isEqualTo("<b>\"HR\"</b> > 心率 \\");
    assertThat(bundle.findValues("div")).isEmpty();
  }
}
