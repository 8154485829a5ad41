package org.alarmgate.wfdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Kind;
import org.alarmgate.testing.Shared;
import org.alarmgate.training.LabelledAlarm;
import org.alarmgate.training.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Records as MIMIC, VTaC and the Challenge ship them. */
class DataSetFormsTest {
  private static final Path CASES = Path.of("src/test/resources/cases/wfdb");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"flac", "segments", "path-in-name"})
  void readsLikeAPlainRecord(String form) {
    assertThat(RecordFile.find(CASES.resolve(form))).hasSize(1);
    assertThat(read(CASES.resolve(form)).signals())
        .usingRecursiveComparison()
        .isEqualTo(read(CASES.resolve("plain")).signals());
    assertThat(read(CASES.resolve(form)).kind()).contains(Kind.VENTRICULAR_TACHYCARDIA);
  }

  @ParameterizedTest
  @CsvSource({"8, 1", "16, 2", "16, 3", "24, 2"})
  void flacFromTheReferenceEncoderKeepsEveryCount(int bits, int signals) throws Exception {
    Shared.require(Files.isExecutable(Path.of("/usr/bin/flac")), "needs Debian's package flac");
    Random random = new Random(bits);
    int lowest = -1 << (bits - 1);
    int[] counts =
        IntStream.range(0, 20_000 * signals)
            .map(
                i ->
                    i == 7
                        ? lowest
                        : (int) (lowest * (0.6 * Math.sin(i / 40.0) + 0.3 * random.nextDouble())))
            .toArray();
    ByteArrayOutputStream raw = new ByteArrayOutputStream();
    Arrays.stream(counts)
        .forEach(count -> IntStream.range(0, bits / 8).forEach(b -> raw.write(count >> (8 * b))));
    Files.write(folder.resolve("raw"), raw.toByteArray());
    assertThat(
            new ProcessBuilder(
                    "/usr/bin/flac",
                    "-s",
                    "--force-raw-format",
                    "--endian=little",
                    "--sign=signed",
                    "--channels=" + signals,
                    "--bps=" + bits,
                    "--sample-rate=96000",
                    "-o",
                    "r.dat",
                    "raw")
                .directory(folder.toFile())
                .start()
                .waitFor())
        .isZero();
    Files.writeString(
        folder.resolve("r.hea"),
        "r "
            + signals
            + " 62.4725/999.56 5000\n"
            + ("r.dat " + (500 + bits) + "x4 1(0)/NU 12 0 0 0 0 Pleth\n").repeat(signals));

    List<Signal> read = read(folder).signals();

    for (int signal = 0; signal < signals; signal++) {
      float[] expected = new float[20_000];
      for (int i = 0; i < expected.length; i++) {
        expected[i] =
            counts[i * signals + signal] == lowest ? Float.NaN : counts[i * signals + signal];
      }
      assertThat(read.get(signal).samples()).isEqualTo(expected);
      assertThat(read.get(signal).rateHz()).isEqualTo(249.89);
    }
  }

  @Property(seed = "1", tries = 100)
  void damagedFlacIsRefusedOrUnchanged(@ForAll long seed) throws IOException {
    byte[] flac = Files.readAllBytes(CASES.resolve("flac/r.dat"));
    int[][] whole = Flac.decode(flac, 1, "r");
    Random random = new Random(seed);
    flac[flac.length - 1 - random.nextInt(4000)] ^= (byte) (1 + random.nextInt(255));

    try {
      assertThat(Flac.decode(flac, 1, "r")).isDeepEqualTo(whole);
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith("r: ");
    }
  }

  @Test
  void segmentsMayHaveALayoutGapsAndSignalsOfTheirOwn() throws IOException {
    Files.writeString(
        folder.resolve("r.hea"), "r/4 2 125 4 10:00:00\nr_layout 0\nr_1 1\n~ 2\nr_2 1\n");
    Files.writeString(
        folder.resolve("r_layout.hea"),
        "r_layout 2 125 0\n~ 0 1/mV 8 0 0 0 0 II\n~ 0 1/mmHg 8 0 0 0 0 ABP\n");
    Files.writeString(folder.resolve("r_1.hea"), "r_1 1 125 1\nr.dat 80 2/mV 8 0 0 0 0 II\n");
    Files.writeString(
        folder.resolve("r_2.hea"),
        "r_2 2 125 1\nr.dat 80 1/mmHg 8 0 0 0 0 ABP\nr.dat 80 4/mV 8 0 0 0 0 II\n");
    Files.write(folder.resolve("r.dat"), new byte[] {(byte) 138, (byte) 136});

    assertThat(RecordFile.find(folder)).hasSize(1);
    assertThat(read(folder).signals())
        .extracting(Signal::samples)
        .containsExactly(
            new float[] {5, Float.NaN, Float.NaN, 2},
            new float[] {Float.NaN, Float.NaN, Float.NaN, 10});
  }

  @Test
  void recordTooLongForTheHeapIsRefusedBeforeItIsRead() throws IOException {
    Files.writeString(folder.resolve("r.hea"), "r/2 1 125\n~ 2000000000\nr_1 1\n");

    assertThatThrownBy(() -> read(folder)).hasMessageContaining("name one segment");
  }

  @Test
  void labelComesFromTheChallengesTable() {
    assertThat(labelled(CASES.resolve("labels-beside")))
        .extracting(LabelledAlarm::trueAlarm)
        .containsExactly(false);
  }

  @Test
  void vtacsTableGivesKindLabelAndPatient() throws IOException {
    Path patient = Files.createDirectories(folder.resolve("waveforms/p1"));
    Files.copy(CASES.resolve("plain/r.dat"), patient.resolve("r.dat"));
    for (String event : List.of("p1_1", "p1_2")) {
      Files.writeString(
          patient.resolve(event + ".hea"), event + " 1 250 5000\nr.dat 16 1000/mV 16 0 0 0 0 II\n");
    }
    Files.writeString(
        folder.resolve("event_labels.csv"), "record,event,decision\np1,p1_1,True\np1,p1_2,False\n");

    assertThat(labelled(folder.resolve("waveforms")))
        .extracting(LabelledAlarm::kind, LabelledAlarm::trueAlarm, LabelledAlarm::patient)
        .containsExactly(
            tuple(Kind.VENTRICULAR_TACHYCARDIA, true, "patient p1"),
            tuple(Kind.VENTRICULAR_TACHYCARDIA, false, "patient p1"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "r;true|labels.csv:2 says true",
        "r;maybe|labels.csv:2: label: expected 1 or true",
        "r;0\\nr;0|has a row already"
      })
  void tableThatCannotBeRightIsRefusedByLine(String rows, String error) throws IOException {
    Files.copy(CASES.resolve("plain/r.dat"), folder.resolve("r.dat"));
    Files.copy(CASES.resolve("plain/r.hea"), folder.resolve("r.hea"));
    Files.writeString(folder.resolve("labels.csv"), "Record;Label\n" + rows.replace("\\n", "\n"));

    assertThatThrownBy(() -> labelled(folder)).hasMessageContaining(error);
  }

  private static List<LabelledAlarm> labelled(Path path) {
    return LabelledAlarm.read(
        List.of(path), new LabelTables(Optional.empty()), Duration.ofSeconds(20), Progress.NONE);
  }

  private static Recording read(Path path) {
    return RecordFile.find(path).get(0).read();
  }
}
