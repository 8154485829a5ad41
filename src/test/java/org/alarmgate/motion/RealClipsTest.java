package org.alarmgate.motion;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.alarmgate.motion.LucasKanade.Vector;
import org.alarmgate.signal.MotionLevels;
import org.alarmgate.testing.Slow;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real frames, with a real camera's noise. What this prints is quoted in docs/camera.md. */
@Slow
class RealClipsTest {
  private static final Region BEDSIDE = Region.parse("300,190,210,130");

  private static List<Frame> sitting;
  private static List<Second> bedside;

  @BeforeAll
  static void read() throws IOException {
    sitting = Clips.frames("sitting-on-bed");
    bedside = measure(Clips.real("moving-at-bedside"), BEDSIDE);
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0", "1, -1", "-2.25, 1.75", "3, 5", "-7.5, -4.5", "14, 0"})
  void recoversAKnownShiftWithinAQuarterPixel(double shiftX, double shiftY) {
    Miss sameFrame = miss(40, shiftX, shiftY);
    assertThat(sameFrame.ofField).isLessThan(0.25);
    assertThat(sameFrame.ofPoint).isLessThan(0.25);
    // The next frame has noise of its own.
    assertThat(miss(41, shiftX, shiftY).ofField).isLessThan(0.25);
  }

  /** In the clip's pixels: the error of the median vector, and the median error of a vector. */
  private record Miss(double ofField, double ofPoint) {}

  /** From frame 40 to a shifted frame, at every point of a carpet and a bed that lie still. */
  private static Miss miss(int second, double shiftX, double shiftY) {
    Pyramid before = new Pyramid(640, 480);
    Pyramid after = new Pyramid(640, 480);
    before.load(sitting.get(40));
    after.load(shifted(sitting.get(second), shiftX, shiftY));
    double step = Pyramid.step(640, 480);
    LucasKanade tracker = new LucasKanade();
    List<Vector> vectors =
        Grid.Layout.of(Region.parse("130,260,400,200"), 640, 480).bed().points().stream()
            .map(p -> tracker.follow(before, after, p, tracker.change(before, after, p)))
            .toList();

    double x = median(vectors.stream().mapToDouble(v -> v.x() * step).toArray());
    double y = median(vectors.stream().mapToDouble(v -> v.y() * step).toArray());
    double ofField = Math.hypot(x - shiftX, y - shiftY);
    double ofPoint =
        median(
            vectors.stream()
                .mapToDouble(v -> Math.hypot(v.x() * step - shiftX, v.y() * step - shiftY))
                .toArray());
    print(
        "frame %s shifted by %s,%s: field off by %.3f px, median point by %.3f px",
        second, shiftX, shiftY, ofField, ofPoint);
    return new Miss(ofField, ofPoint);
  }

  @Test
  void aManWhoSettlesOnTheBedAndLaterRaisesAHandIsOrangeThenAndRedBetween() {
    // A curtain sways in the left region all the while.
    List<Second> seconds = measure(Clips.real("sitting-on-bed"), Region.parse("130,120,380,240"));
    assertThat(Clips.story(seconds)).isEqualTo("orange red red red orange red red");
  }

  @Test
  void aManWhoBendsOverTheBedFromItsSideIsGreenUntilHeStandsInFrontOfIt() {
    assertThat(Clips.story(bedside)).startsWith("green green green orange");
    assertThat(bedside).allMatch(second -> Clips.levels(second).right() < 0.2);
    // He walks off to the left.
    assertThat(Clips.levels(bedside.get(5)).left()).isGreaterThan(5 * MotionLevels.THRESHOLD);
  }

  @Test
  void aFallIsOrangeTowardsTheCameraAndGreenThroughASideRegion() {
    Path fall = Clips.real("fall-from-bed");
    assertThat(Clips.story(measure(fall, Region.parse("30,180,370,130"))))
        .isEqualTo("orange orange orange");
    assertThat(Clips.story(measure(fall, Region.parse("200,180,200,260")))).contains("green");
  }

  @ParameterizedTest
  @CsvSource({"sitting-on-bed, '400,260,120,200'", "fall-from-bed, '480,20,80,440'"})
  void aStillPartOfARealSceneIsRed(String clip, String region) {
    List<Second> seconds = measure(Clips.real(clip), Region.parse(region));
    double most = seconds.stream().mapToDouble(s -> Clips.levels(s).bed()).max().orElseThrow();
    print("still part of %s: at most %.2f", clip, most);
    assertThat(Clips.story(seconds)).matches("red( red)+");
    assertThat(most).isLessThan(MotionLevels.THRESHOLD / 3);
  }

  @ParameterizedTest
  @CsvSource({
    "scale=320:240, 0.5",
    "scale=1280:960, 2",
    "fps=5, 1",
    "fps=30, 1",
    "noise=alls=20:allf=t, 1"
  })
  void theClassesHoldAcrossResolutionFrameRateAndNoise(
      String filter, double scale, @TempDir Path folder) throws IOException {
    Path copy =
        Clips.convert(
            Clips.real("moving-at-bedside"),
            "-t 4 -vf " + filter + " -pix_fmt gray",
            folder.resolve("copy.y4m"));
    Region bed =
        new Region(
            (int) (300 * scale), (int) (190 * scale), (int) (210 * scale), (int) (130 * scale));
    List<Second> seconds = measure(copy, bed);

    var ratios =
        IntStream.range(0, 4)
            .mapToDouble(
                i -> Clips.levels(seconds.get(i)).bed() / Clips.levels(bedside.get(i)).bed())
            .summaryStatistics();
    print("%s: %.2f to %.2f times the level", filter, ratios.getMin(), ratios.getMax());
    assertThat(Clips.story(seconds)).isEqualTo(Clips.story(bedside.subList(0, 4)));
  }

  private static List<Second> measure(Path file, Region bed) {
    return Recording.of(file, bed, Recording.Listener.NONE).seconds();
  }

  private static Frame shifted(Frame frame, double shiftX, double shiftY) {
    int wholeX = (int) Math.floor(shiftX);
    int wholeY = (int) Math.floor(shiftY);
    double partX = shiftX - wholeX;
    double partY = shiftY - wholeY;
    Clips.Shading row =
        (x, y) -> (1 - partX) * Clips.pixel(frame, x, y) + partX * Clips.pixel(frame, x - 1, y);
    return Clips.paint(
        frame.width,
        frame.height,
        0,
        0,
        (x, y) ->
            (1 - partY) * row.at(x - wholeX, y - wholeY)
                + partY * row.at(x - wholeX, y - wholeY - 1));
  }

  private static double median(double[] values) {
    Arrays.sort(values);
    return values[values.length / 2];
  }

  @SuppressWarnings("AnnotateFormatMethod") // Its annotation is not on the class path.
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
