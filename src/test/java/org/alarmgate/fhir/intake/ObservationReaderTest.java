package org.alarmgate.fhir.intake;

import static org.alarmgate.fhir.Resources.all;
import static org.alarmgate.fhir.Resources.leadTwo;
import static org.alarmgate.fhir.Resources.mdc;
import static org.alarmgate.fhir.Resources.read;
import static org.alarmgate.fhir.Resources.samples;
import static org.alarmgate.fhir.Resources.wave;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Item;
import org.alarmgate.fhir.Outcomes;
import org.alarmgate.fhir.Resources;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.WaveBlock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ObservationReaderTest {
  private static List<WaveBlock> blocks(String json) {
    Decoded decoded = read(json);
    assertThat(decoded.fault()).isEmpty();
    return all(Item.Wave.class, decoded).stream().map(Item.Wave::block).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'period':4",
        "'period':'4.0'",
        "'interval':0.004,'intervalUnit':'s'",
        "'interval':4e3,'intervalUnit':'us'",
        "'offsets':'0 4 8 12 16 20','intervalUnit':'ms'"
      })
  void everyFormOfTimingGivesTheSameBlock(String timing) {
    WaveBlock block = blocks(wave(timing + ",'dimensions':1", "50 E  L\\nU 1.5e2 -200")).get(0);
    assertThat(block.channel()).isEqualTo(Outcomes.II);
    assertThat(block.rateHz()).isEqualTo(250);
    assertThat(block.start()).isEqualTo(Outcomes.ONSET.toInstant());
    assertThat(samples(block)).containsExactly(0, Float.NaN, Float.NaN, Float.NaN, 0.2f, -0.5f);
  }

  @Property(tries = 200, seed = "4")
  void aSampleIsOriginPlusFactorTimesDatum(@ForAll @Size(min = 1, max = 50) List<Integer> data) {
    String text = data.stream().map(String::valueOf).collect(Collectors.joining(" "));
    float[] read = samples(blocks(leadTwo(text)).get(0));
    assertThat(read).hasSize(data.size());
    for (int i = 0; i < read.length; i++) {
      float millivolts = (float) ((-100 + 2.0 * data.get(i)) / 1000);
      assertThat(read[i]).isCloseTo(millivolts, within(Math.ulp(millivolts)));
    }
  }

  @Test
  void dimensionsAreTakenApartAndNamedOnlyWhereTheResourceNamesThem() {
    String two = "'period':4,'dimensions':2";
    List<WaveBlock> blocks = blocks(wave(two, "50 550 100 1050"));
    assertThat(samples(blocks.get(0))).containsExactly(0, 0.1f);
    assertThat(blocks.get(1).channel().type()).isEqualTo(Channel.Type.OTHER);

    String names = "'component':[{'code':%s},{'code':%s}]".formatted(mdc(131329), mdc(131330));
    blocks = blocks(wave(two, "50 550 100 1050", names));
    assertThat(blocks).extracting(block -> block.channel().name()).containsExactly("I", "II");
    assertThat(samples(blocks.get(1))).containsExactly(1, 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          1 2 3           | 1,2,3           | valueSampledData.data: expected a decimal
          1 2 3           | 1 NaN 3         | valueSampledData.data: expected a decimal
          1 2 3           | 1 1e999         | valueSampledData.data: expected a decimal
          '1 2 3'         | [1,2,3]         | valueSampledData.data[0]: expected one string
          'dimensions':1  | 'dimensions':2  | valueSampledData.data: expected a multiple
          'dimensions':1  | 'dimensions':0  | valueSampledData.dimensions
          'period':4      | 'period':0      | valueSampledData.period
          'period':4      | 'interval':4    | valueSampledData.intervalUnit
          'period':4      | 'offsets':'0 1 90','intervalUnit':'ms' | valueSampledData.offsets
          'factor':2      | 'factor':0      | valueSampledData.factor
          'uV'            | 'kg'            | valueSampledData.origin: expected a unit
          'value':-100,   | ""              | valueSampledData.origin.value
          T08:15:00+01:00 | ""              | effectiveDateTime
          03-01           | 02-30           | effectiveDateTime
          """)
  void aFaultNamesItsPlace(String right, String wrong, String fault) {
    Decoded decoded = read(leadTwo("1 2 3").replace(right, wrong));
    assertThat(decoded.items()).isEmpty();
    assertThat(decoded.fault().orElseThrow().toString()).startsWith("Observation." + fault);
  }

  @Test
  void s3SamplesMayNotOutrunTheirPeriodOrTheLimit() {
    String period = "'effectivePeriod':{'end':'2026-03-01T07:15:01Z','start':'%s'}";
    String second =
        leadTwo("%s")
            .replace(
                "'effectiveDateTime':'" + Resources.TIME + "'", period.formatted(Resources.TIME));
    assertThat(blocks(second.formatted("1 ".repeat(250)))).hasSize(1);
    assertThat(read(second.formatted("1 ".repeat(500))).items()).isEmpty();
    assertThat(blocks(leadTwo("1 ".repeat(WaveBlock.MAX_SAMPLES)))).hasSize(1);
    assertThat(read(leadTwo("1 ".repeat(WaveBlock.MAX_SAMPLES + 1))).fault()).isPresent();
  }

  @Test
  void s3SignalThatItsSenderDisownsIsNoEvidence() {
    assertThat(blocks(leadTwo("1 2").replace("final", "entered-in-error"))).isEmpty();
    String invalid = leadTwo("1 2", "'interpretation':[{'coding':[{'code':'invalid'}]}]");
    assertThat(samples(blocks(invalid).get(0))).containsOnly(Float.NaN);
  }

  @Test
  void numericsComeFromComponentsAndATimeWithoutAnOffsetIsLocal() {
    List<Item.Numeric> numerics =
        all(
            Item.Numeric.class,
            read(
                """
                {'resourceType':'Observation','effectiveDateTime':'2026-03-01T08:15:00',
                 'code':{'coding':[{'system':'http://loinc.org','code':'8867-4'}]},
                 'valueQuantity':{'value':72},
                 'component':[{'code':%s,'valueQuantity':{'value':118}}]}"""
                    .formatted(mdc(150021))));
    assertThat(numerics)
        .extracting(n -> n.measurement().code().id() + "=" + n.measurement().value().orElseThrow())
        .containsExactly("147842=72.0", "150021=118.0");
    assertThat(numerics.get(0).time()).contains(Outcomes.ONSET);
  }
}
