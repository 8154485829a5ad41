package org.alarmgate.wfdb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Kind;
import org.alarmgate.signal.Channel;
import org.alarmgate.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordFileTest {
  private static final String HEADER =
      """
      r 2 250 2
      r.dat 16 2(10)/uV 16 0 0 0 0 avf
      r.dat 16 10/kPa 16 0 0 0 0 Art
      # Ventricular_Flutter_Fib
      #False alarm
      """;

  @TempDir Path folder;

  @Test
  void convertsUnitsNamesCommentsAndInvalidSamples() throws IOException {
    Recording record = write(HEADER.getBytes(UTF_8), counts(2010, 100, -32768, 0)).read();

    assertThat(record.kind()).contains(Kind.VENTRICULAR_FIBRILLATION);
    assertThat(record.trueAlarm()).contains(false);
    Signal ecg = record.signals().get(0);
    assertThat(ecg.channel()).isEqualTo(new Channel(Channel.Type.ECG, "aVF"));
    assertThat(ecg.samples()).containsExactly(1f, Float.NaN);
    assertThat(ecg.gain()).isEqualTo(2000);
    assertThat(record.signals().get(1).samples()[0]).isCloseTo(75f, within(0.01f));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"True alarm", "TRUE_ALARM", "True alarm.", "# true-alarm;", "\"True alarm\","})
  void readsALabelAsPeopleTypeIt(String comment) {
    assertThat(Vocabulary.label(comment)).contains(true);
    assertThat(Vocabulary.label("not a " + comment)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsAHeaderSavedOnWindows(String encoding) throws IOException {
    byte[] saved = ("\uFEFF" + HEADER.replace("\n", " \r\n\r\n")).getBytes(encoding);

    assertThat(write(saved, counts(2010, 0, 10, 0)).read().signals().get(0).samples())
        .containsExactly(1f, 0f);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "250 2|250 3|r.dat: is cut short",
        "250 2|fast 2|line 1: sampling rate is 'fast'",
        "r 2|r 3|declares 3 signals, but 2 follow",
        "16 10/|311 10/|line 3: format is '311'",
        "10/kPa|1,5/kPa|line 3: gain is '1,5'",
        "kPa|psi|the unit of ART is 'psi'",
        "r.dat|../r.dat|must lie beside its header",
        "r.dat|s.dat|s.dat: no such file",
        "# Ventricular_Flutter_Fib|#true alarm|different labels"
      })
  void namesTheCauseAndThePlace(String from, String to, String message) throws IOException {
    RecordFile file = write(HEADER.replace(from, to).getBytes(UTF_8), counts(0, 0, 0, 0));

    assertThatThrownBy(file::read)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void findsRecordsInAZipAndSkipsHiddenFiles() throws IOException {
    Path zip = folder.resolve("set.ZIP");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      for (String name : List.of("set/r.hea", "__MACOSX/set/._r.hea", "set/r.dat")) {
        out.putNextEntry(new ZipEntry(name));
        out.write(name.endsWith("hea") ? HEADER.getBytes(UTF_8) : counts(0, 0, 0, 0));
      }
    }

    assertThat(RecordFile.find(zip))
        .singleElement()
        .satisfies(file -> assertThat(file.read().length()).isEqualTo(Duration.ofMillis(8)));
  }

  @Test
  void readsFormat212AndItsAnnotations() {
    RecordFile file = RecordFile.find(Shared.data("mitdb").resolve("100")).get(0);
    Signal lead = file.read().signals().get(0);

    assertThat(lead.channel().name()).isEqualTo("II");
    int sum = 0;
    for (float sample : lead.samples()) {
      sum += (int) Math.round(sample * lead.gain() + lead.baseline());
    }
    assertThat((short) sum).as("the header's checksum").isEqualTo((short) -22131);
    assertThat(file.annotations().get(0).note()).isEqualTo("(N");
    assertThat(file.annotations()).filteredOn(Annotation::isBeat).hasSize(2273);
  }

  @Test
  void readsEveryChallengeRecordWithItsLabel() {
    assertThat(RecordFile.find(Shared.data("challenge2015")))
        .allSatisfy(
            file -> {
              Recording record = file.read();
              assertThat(record.kind()).isPresent();
              assertThat(record.trueAlarm()).isPresent();
              assertThat(record.length()).isGreaterThanOrEqualTo(Duration.ofMinutes(5));
            });
  }

  @Property(seed = "1", tries = 500)
  void aDamagedHeaderIsReadOrRefusedByName(@ForAll int where, @ForAll String damage) {
    int at = Math.floorMod(where, HEADER.length());
    String text = HEADER.substring(0, at) + damage + HEADER.substring(at + 1);

    assertReadOrRefused(() -> Header.parse(text, "r"));
  }

  @Property(seed = "1", tries = 500)
  void anyAnnotationBytesAreReadOrRefusedByName(@ForAll @Size(max = 60) byte[] bytes) {
    assertReadOrRefused(() -> Annotation.parse(bytes, "r"));
  }

  private static void assertReadOrRefused(Runnable parse) {
    Throwable thrown = catchThrowable(parse::run);
    if (thrown != null) {
      assertThat(thrown).isInstanceOf(BadInputException.class).hasMessageStartingWith("r: ");
    }
  }

  private RecordFile write(byte[] header, byte[] data) throws IOException {
    Files.write(folder.resolve("r.hea"), header);
    Files.write(folder.resolve("r.dat"), data);
    return RecordFile.find(folder).get(0);
  }

  private static byte[] counts(int... counts) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * counts.length).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(counts).forEach(count -> bytes.putShort((short) count));
    return bytes.array();
  }
}
