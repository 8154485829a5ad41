package org.alarmgate.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.alarmgate.simulator.Scene;
import org.alarmgate.simulator.SceneRenderer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code motion} and {@code evaluate motion}. */
class MotionCommandTest {
  private static final SceneRenderer RENDERER = new SceneRenderer(320, 200);

  /** Table 2 of Muroi et al. (2020). */
  private static final String PAPER =
      """
      automated,manual,count
      red,red,1377
      red,orange,114
      red,green,425
      orange,red,8
      orange,orange,8
      orange,green,8
      green,red,198
      green,orange,24
      green,green,187
      """;

  @TempDir private static Path folder;
  private static Path video;

  /** A second of each scene, then the last picture for more than two. */
  @BeforeAll
  static void film() throws IOException {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    List<Scene> scenes = List.of(Scene.STILL, Scene.PATIENT_MOVING, Scene.STAFF_HANDLING);
    byte[] jpeg = {};
    for (int i = 0; i < 125; i++) {
      jpeg = i < 75 ? RENDERER.jpeg(scenes.get(Math.max(0, i - 1) / 25), i / 25.0) : jpeg;
      stream.write(jpeg);
    }
    video = Files.write(folder.resolve("ward video.mjpeg"), stream.toByteArray());
    Files.writeString(folder.resolve("notes.txt"), "not a video\n".repeat(500));
    Files.writeString(folder.resolve("empty.mp4"), "");
    Files.write(folder.resolve("photo.jpg"), jpeg);
  }

  @Test
  void printsARowForEachSecondAndDrawsThem() throws IOException {
    Path plot = folder.resolve("plot.png");
    Cli run = Cli.run("motion", video, "--bed", RENDERER.bed(), "--plot", plot);

    assertThat(run.exit()).isZero();
    assertThat(run.out().lines().map(row -> row.replaceAll("(,\\d+\\.\\d\\d){3}", "")))
        .containsExactly(
            "second,bed,left,right,class", "0,red", "1,orange", "2,green", "3,red", "4,red");
    assertThat(run.out()).contains("4,0.00,0.00,0.00,red");
    assertThat(run.err())
        .contains("4: no evidence, the picture is frozen", "25 a second is assumed");
    BufferedImage picture = ImageIO.read(plot.toFile());
    int[] band = picture.getRGB(0, picture.getHeight() - 74, picture.getWidth(), 1, null, 0, 9999);
    assertThat(Arrays.stream(band).map(colour -> colour & 0xFFFFFF).distinct().toArray())
        .containsSubsequence(0xD62728, 0xFF8C00, 0x2CA02C, 0xC0C0C0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "absent.mp4|0,0,99,99|p.png|no such file",
        "empty.mp4|0,0,99,99|p.png|is empty",
        "notes.txt|0,0,99,99|p.png|is not an MP4",
        "photo.jpg|0,0,99,99|p.png|shorter than half a second",
        ".|0,0,99,99|p.png|is not a file",
        "ward video.mjpeg|0,0,99|p.png|expected X,Y,W,H",
        "ward video.mjpeg|0,0,0,99|p.png|is empty",
        "ward video.mjpeg|300,0,99,99|p.png|outside the 320x200 picture",
        "ward video.mjpeg|0,0,99,99|ward video.mjpeg|ends in .png",
        "ward video.mjpeg|0,0,99,99|absent/p.png|does not exist"
      })
  void refusesWhatItCannotUse(String file, String bed, String plot, String why) {
    Cli run = Cli.run("motion", folder.resolve(file), "--bed", bed, "--plot", folder.resolve(plot));
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(why);
  }

  @Test
  void reproducesTable3OfThePaperFromItsTable2() throws IOException {
    assertThat(evaluate(PAPER).out().replaceAll(" +", " ").lines())
        .contains(
            "red 1583 87.0 29.6 71.9 52.4 0.787 0.201 2.82",
            "green 620 30.2 87.2 45.7 77.7 0.363 0.201 2.93");
  }

  @ParameterizedTest
  @CsvSource({"1377.0", "1 377", "1.377E+03"})
  void readsACountAsASpreadsheetWritesIt(String count) throws IOException {
    assertThat(evaluate(PAPER.replace("1377", count))).isEqualTo(evaluate(PAPER));
  }

  @Test
  void readsASpreadsheetWithARowForEachAlarm() throws IOException {
    Path file = folder.resolve("sheet.csv");
    Files.writeString(
        file, "May\r\nId;Manual;Automated\r\n1;RED; Red\r\n;;\r\n2;green;green\r\n", UTF_16);
    assertThat(Cli.run("evaluate", "motion", file).out().replaceAll(" +", " ").lines())
        .contains(
            "red 1 100.0 100.0 100.0 100.0 1.000 1.000 n.a.",
            "orange 0 n.a. 100.0 n.a. 100.0 n.a. n.a. n.a.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1377|1.377|:2: count is not a whole number",
        "1377|1,377|:2: has more values",
        "green,red|green,amber|:8: manual is not red, orange or green",
        "manual|label|expected a header"
      })
  void namesTheLineThatCannotBeRead(String good, String bad, String why) throws IOException {
    Cli run = evaluate(PAPER.replace(good, bad));
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(why);
  }

  @Test
  void evaluateItselfStillAsksForItsData() {
    Cli run = Cli.run("evaluate");
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("--data", "motion");
  }

  private static Cli evaluate(String table) throws IOException {
    return Cli.run("evaluate", "motion", Files.writeString(folder.resolve("labels.csv"), table));
  }
}
