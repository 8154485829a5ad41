package org.alarmgate.motion;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.simulator.Scene;
import org.alarmgate.simulator.SceneRenderer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The built-in readers, held against ffmpeg. */
class VideoFilesTest {
  private static final SceneRenderer RENDERER = new SceneRenderer(250, 154);
  private static final Region BED = Region.parse(RENDERER.bed());

  @TempDir private static Path folder;
  private static Path source;

  /** A still second, then one of handling. */
  @BeforeAll
  static void film() throws IOException {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    for (int i = 0; i < 50; i++) {
      stream.write(RENDERER.jpeg(Scene.STAFF_HANDLING, Math.max(0, i - 25) / 25.0));
    }
    source = Files.write(folder.resolve("source.mjpeg"), stream.toByteArray());
  }

  @ParameterizedTest
  @CsvSource({
    "b-frames.mp4, -c:v libx264 -pix_fmt yuv420p -bf 3 -b_strategy 0",
    "b-frames.avi, -c:v libx264 -pix_fmt yuv420p -bf 3 -b_strategy 0 -g 20",
    "full-range.mov, -c:v libx264 -pix_fmt yuvj420p -profile:v baseline",
    "mjpeg.avi, -c:v mjpeg",
    "mjpeg.mp4, -c:v mjpeg",
    "plain.y4m, -pix_fmt yuv420p"
  })
  void readsTheFramesThatFfmpegReads(String name, String options) throws IOException {
    Path file = Clips.convert(source, "-r 10 " + options, folder.resolve(name));
    assertSameFrames(file);
    assertThat(story(file, Clips.NO_FFMPEG)).startsWith("red green");
  }

  @Test
  void turnsAndTrimsAsTheFileSays() throws IOException {
    Path whole = Clips.convert(source, "-r 10 -pix_fmt yuv420p", folder.resolve("whole.mp4"));
    byte[] bytes = Files.readAllBytes(whole);
    String text = new String(bytes, ISO_8859_1);
    // The track's matrix becomes a quarter turn, and its edit starts 5 frames later.
    ByteBuffer edited = ByteBuffer.wrap(bytes);
    int matrix = text.lastIndexOf("tkhd") + 44;
    edited.putInt(matrix, 0).putInt(matrix + 4, 1 << 16);
    edited.putInt(matrix + 12, -1 << 16).putInt(matrix + 16, 0);
    int start = text.lastIndexOf("elst") + 16;
    edited.putInt(start, edited.getInt(start) + 5 * 1024);
    assertSameFrames(Files.write(folder.resolve("edited.mp4"), bytes));
  }

  @ParameterizedTest
  @CsvSource({
    "mpeg4.avi, -q:v 3, 'FMP4'",
    "444.mp4, -pix_fmt yuv444p, H.264 with",
    "fragments.mp4, -pix_fmt yuv420p -movflags frag_keyframe+empty_moov, fragmented",
    "video.mkv, -pix_fmt yuv420p, is not an MP4"
  })
  void otherFormatsGoToFfmpegOrSayThatItIsMissing(String name, String options, String why)
      throws IOException {
    Path file = Clips.convert(source, options, folder.resolve(name));
    assertThat(story(file, Ffmpeg.PROGRAM)).isEqualTo("red green");
    assertThatThrownBy(() -> story(file, Clips.NO_FFMPEG))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(name, why, "ffmpeg, which reads more, is not installed");
  }

  @Test
  void aFileThatIsCutShortIsReadAsFarAsItGoesAndSaysSo() throws IOException {
    Path whole =
        Clips.convert(
            source, "-vf setpts=3*PTS -r 8 -c:v mjpeg -q:v 5", folder.resolve("long.avi"));
    byte[] bytes = Files.readAllBytes(whole);
    Path half = Files.write(folder.resolve("half.avi"), Arrays.copyOf(bytes, bytes.length / 2));
    List<String> notes = new ArrayList<>();
    Recording.Listener listener =
        new Recording.Listener() {
          @Override
          public void note(String text) {
            notes.add(text);
          }
        };
    assertThat(Recording.of(half, BED, listener).seconds()).hasSize(3);
    assertThat(notes).containsExactly("it ends after 3 of the 6 seconds that it declares");
  }

  @Test
  void anMp4WithAnyByteOfItsIndexDamagedIsReadOrRefused() throws IOException {
    Path file = Clips.convert(source, "-frames:v 3 -c:v mjpeg", folder.resolve("damaged.mp4"));
    byte[] sound = Files.readAllBytes(file);
    Random random = new Random(1);
    int refused = 0;
    for (int at = new String(sound, ISO_8859_1).lastIndexOf("moov") - 4; at < sound.length; at++) {
      byte[] damaged = sound.clone();
      damaged[at] = (byte) random.nextInt();
      try {
        Clips.shots(VideoFiles.open(Files.write(file, damaged), note -> {}), 99);
      } catch (IOException | BadInputException e) {
        assertThat(e).message().matches("(it|its|a frame|the picture) .*");
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  @Test
  void aHugePictureIsRefusedByItsHeader() throws IOException {
    Path file = folder.resolve("huge.y4m");
    Files.writeString(file, "YUV4MPEG2 W60000 H60000 F25:1\nFRAME\n", US_ASCII);
    assertThatThrownBy(() -> story(file, Clips.NO_FFMPEG))
        .hasMessageEndingWith("the picture is 60000x60000, expected 64 to 4096 pixels each way");
  }

  private static String story(Path file, String ffmpeg) {
    return Clips.story(Recording.of(file, BED, Recording.Listener.NONE, ffmpeg).seconds());
  }

  private static void assertSameFrames(Path file) throws IOException {
    List<Video.Shot> ours = Clips.shots(VideoFiles.open(file, note -> {}), 99);
    List<Video.Shot> theirs = Clips.shots(Ffmpeg.ofFile(Ffmpeg.PROGRAM, file), 99);
    assertThat(ours).hasSameSizeAs(theirs).hasSizeGreaterThan(10);
    for (int i = 0; i < ours.size(); i++) {
      Frame our = ours.get(i).picture().decode();
      Frame their = theirs.get(i).picture().decode();
      assertThat(ours.get(i).time()).isCloseTo(theirs.get(i).time(), within(0.001));
      assertThat(our.width).isEqualTo(their.width);
      assertThat(
              IntStream.range(0, our.pixels.length)
                  .map(at -> Math.abs((our.pixels[at] & 0xFF) - (their.pixels[at] & 0xFF)))
                  .average()
                  .orElseThrow())
          .as("grey levels between the two frames %s", i)
          .isLessThan(0.5);
    }
  }
}
