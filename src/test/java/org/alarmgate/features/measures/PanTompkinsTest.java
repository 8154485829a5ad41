package org.alarmgate.features.measures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.Arrays;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.TextbookPatient;
import org.alarmgate.wfdb.Annotation;
import org.alarmgate.wfdb.RecordFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PanTompkinsTest {
  private static int[] detect(TextbookPatient patient) {
    return PanTompkins.detect(patient.waveforms().get(0).samples(), 250);
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 75, 180})
  void findsEachBeatOnceAndNoTWave(int perMinute) {
    int[] beats = detect(new TextbookPatient().pause(1.1).sinus(perMinute, 19.9).pause(0.5));

    assertThat(beats).hasSize(perMinute / 3);
    for (int i = 1; i < beats.length; i++) {
      assertThat((beats[i] - beats[i - 1]) / 250.0).isCloseTo(60.0 / perMinute, within(0.04));
    }
  }

  @Test
  void findsNothingInAPause() {
    int[] beats = detect(new TextbookPatient().pause(0.5).sinus(60, 10).pause(30));

    assertThat(beats).hasSize(10);
  }

  @Test
  void recoversFromAHugeArtifact() {
    float[] lead = new TextbookPatient().pause(0.5).sinus(60, 40).waveforms().get(0).samples();
    for (int i = 5 * 250; i < 10 * 250; i++) {
      lead[i] += (float) (20 * Math.sin(i / 4.0) * Math.sin(i / 30.0));
    }

    assertThat(Arrays.stream(PanTompkins.detect(lead, 250)).filter(at -> at > 13 * 250))
        .hasSize(27);
  }

  @Test
  void agreesWithTheCardiologistsOfMitdb() {
    double annotated = 0;
    double found = 0;
    double both = 0;
    for (RecordFile file : RecordFile.find(Shared.data("mitdb"))) {
      Waveform lead = file.read().waveforms(Instant.EPOCH).get(0);
      int[] beats = PanTompkins.detect(lead.samples(), lead.rateHz());
      int next = 0;
      for (Annotation truth : file.annotations().stream().filter(Annotation::isBeat).toList()) {
        while (next < beats.length && beats[next] < truth.sample() - 0.15 * lead.rateHz()) {
          next++;
        }
        if (next < beats.length && beats[next] <= truth.sample() + 0.15 * lead.rateHz()) {
          both++;
          next++;
        }
        annotated++;
      }
      found += beats.length;
    }

    assertThat(both / annotated).as("sensitivity").isGreaterThan(0.99);
    assertThat(both / found).as("positive predictivity").isGreaterThan(0.99);
  }
}
