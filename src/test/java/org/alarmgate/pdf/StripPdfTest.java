package org.alarmgate.pdf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.fhir.Outcomes;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The page as Poppler, an independent reader, sees it. */
class StripPdfTest {
  private static final int PIXELS_PER_MM = 10;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Þórsdóttir-Łęcka, Zoë",
        "Παπαδόπουλος Иванова",
        "山田 さくら",
        "王小明",
        "김민준",
        "प्रिया",
        "a) Tj (\\ <b>"
      })
  void nameInAnyScriptStaysText(String name) throws Exception {
    assertThat(poppler("pdftotext", write(name, Outcomes.strip()), "-"))
        .contains(name, "ID 4711 (HOSP)", "2026-02-28 23:15:00 PST", Outcomes.FALSE.summary());
  }

  @Test
  void arabicIsJoinedAndRunsFromTheRight() {
    assertThat(Glyphs.of("A سام")).containsExactly('A', ' ', 0x0645, 0xFE8E, 0xFEB3);
  }

  @Test
  void ecgHasTwentyFiveMillimetresASecondAndTenAMillivolt() throws Exception {
    // 2 mV for one second, from 3 s before the alarm.
    float[] samples = new float[8 * 250];
    Arrays.fill(samples, 5 * 250, 6 * 250, 2);
    Path pdf =
        write(
            "",
            List.of(
                new Waveform(
                    Outcomes.II, Outcomes.ONSET.toInstant().minusSeconds(8), 250, samples)));
    poppler("pdftoppm", pdf, "-png", "-singlefile", "-r", "254", folder.resolve("page").toString());
    BufferedImage page = ImageIO.read(folder.resolve("page.png").toFile());

    Rectangle step = inkIn(page, 40, 43, 284, 62);
    Rectangle whole = inkIn(page, 40, 43, 284, 100);
    Rectangle calibration = inkIn(page, 19, 47, 32, 100);

    assertThat(List.of(page.getWidth(), page.getHeight()))
        .allSatisfy(pixels -> assertThat(pixels).isIn(2970, 2971, 2100, 2101));
    assertThat(step.width).isCloseTo(25 * PIXELS_PER_MM, within(5));
    assertThat(whole.height).isCloseTo(20 * PIXELS_PER_MM, within(5));
    assertThat(calibration.height).isCloseTo(10 * PIXELS_PER_MM, within(5));
  }

  @Test
  void s1_sameAlarmGivesTheSameSinglePageWhateverItsSignal() throws Exception {
    List<Waveform> odd =
        List.of(
            Outcomes.wave(Outcomes.II, Float.NaN, Float.MAX_VALUE, -Float.MAX_VALUE),
            Outcomes.wave(Outcomes.PLETH),
            Outcomes.wave(Outcomes.PLETH, Float.NaN));
    for (List<Waveform> strip :
        List.of(odd, List.<Waveform>of(), Collections.nCopies(8, Outcomes.strip().get(0)))) {
      byte[] first = Files.readAllBytes(write("王 " + "x".repeat(5000), strip));

      assertThat(write("王 " + "x".repeat(5000), strip)).hasBinaryContent(first);
      assertThat(poppler("pdfinfo", folder.resolve("strip.pdf"))).containsPattern("Pages: +1\n");
    }
  }

  private Path write(String name, List<Waveform> strip) throws IOException {
    return Files.write(
        folder.resolve("strip.pdf"),
        StripPdf.write(
            Outcomes.started(),
            strip,
            new StripPdf.Subject(name, Optional.of(new PatientId("4711", "HOSP", "", ""))),
            ZoneId.of("America/Los_Angeles")));
  }

  private static String poppler(String program, Path pdf, String... more) throws Exception {
    Shared.require(Files.isExecutable(Path.of("/usr/bin", program)), "needs poppler-utils");
    Process process =
        new ProcessBuilder(
                Stream.concat(Stream.of(program, pdf.toString()), Stream.of(more)).toList())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  /** The bounds in pixels of all that is black within a rectangle in millimetres. */
  private static Rectangle inkIn(BufferedImage page, int left, int top, int right, int bottom) {
    Rectangle bounds = new Rectangle(0, 0, -1, -1);
    for (int x = left * PIXELS_PER_MM; x < right * PIXELS_PER_MM; x++) {
      for (int y = top * PIXELS_PER_MM; y < bottom * PIXELS_PER_MM; y++) {
        if ((page.getRGB(x, y) & 0x808080) == 0) {
          bounds.add(x, y);
        }
      }
    }
    return bounds;
  }
}
