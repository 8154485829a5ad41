package org.alarmgate.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.alarmgate.alarm.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Painted scenes, in which the truth is known. */
class MotionMeterTest {
  private static final Region BED = new Region(120, 20, 80, 160);
  private static final int RATE = 10;
  private static final Frame ROOM = Clips.paint(320, 200, 0, 0, MotionMeterTest::cloth);

  private static double cloth(double x, double y) {
    return 120 + 30 * Math.sin(x / 3.1 + y / 7.3) + 30 * Math.sin(y / 2.7 - x / 9.1 + x * y / 3000);
  }

  private static Frame still(int frame) {
    return Clips.paint(320, 200, 3, frame, (x, y) -> Clips.pixel(ROOM, x, y));
  }

  /** A strip of the picture, between two columns, slides down by a pixel a frame. */
  private static Frame moving(int frame, int from, int to) {
    return Clips.paint(
        320, 200, 3, frame, (x, y) -> Clips.pixel(ROOM, x, x >= from && x < to ? y - frame : y));
  }

  private static String story(int seconds, IntFunction<Frame> frames) {
    return Clips.story(Clips.measure(BED, RATE, seconds * RATE, frames));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, red",
    "120, 200, orange",
    "60, 160, green",
    "160, 260, green",
    "40, 110, red",
    "0, 35, red"
  })
  void theClassSaysWhereTheMotionIs(int from, int to, String expected) {
    assertThat(story(1, frame -> moving(frame, from, to))).isEqualTo(expected);
  }

  /** 13 by 26 points move at 64 of the paper's pixels a second: 338 * (64 - 6) / 400. */
  @ParameterizedTest
  @CsvSource({"1, 13, 0", "1, 5, 0", "1, 30, 0", "2, 13, 0", "0.5, 13, 0", "2, 13, 8"})
  void theScaleIsAsDocumentedAtAnySizeRateAndNoise(double size, int rate, double noise) {
    int width = (int) (512 * size);
    Region bed =
        new Region((int) (190 * size), (int) (30 * size), (int) (130 * size), (int) (260 * size));
    List<Second> seconds =
        Clips.measure(
            bed,
            rate,
            rate / 2 + 3,
            frame ->
                Clips.paint(
                    width,
                    width * 5 / 8,
                    noise,
                    frame,
                    (x, y) -> cloth(x / size - 32.0 * frame / rate, y / size)));
    assertThat(Clips.levels(seconds.get(0)).bed()).isCloseTo(49.0, withinPercentage(10));
  }

  @ParameterizedTest
  @CsvSource({"2", "10", "25"})
  void noiseIsNotMotionEvenOnAPlainWall(double noise) {
    assertThat(story(1, i -> Clips.paint(320, 200, noise, i, (x, y) -> y < 100 ? cloth(x, y) : 90)))
        .isEqualTo("red");
  }

  @Test
  void aFrozenPictureIsNoEvidenceAndItsReturnIsNotMotion() {
    IntFunction<Frame> shiftedRoom =
        i -> Clips.paint(320, 200, 3, i, (x, y) -> Clips.pixel(ROOM, x, y - 3));
    assertThat(story(3, i -> i < 23 ? still(Math.min(i, 9)) : shiftedRoom.apply(i)))
        .isEqualTo("red frozen red");
  }

  @Test
  void aClockInTheCornerDoesNotHideAFrozenPicture() {
    assertThat(
            story(
                1,
                i ->
                    Clips.paint(320, 200, 0, 0, (x, y) -> x < 30 && y < 10 ? 20 * i : cloth(x, y))))
        .isEqualTo("frozen");
  }

  @Test
  void aDarkOrCoveredCameraIsNoEvidence() {
    assertThat(story(1, i -> Clips.paint(320, 200, 3, i, (x, y) -> cloth(x, y - i) / 8)))
        .isEqualTo("dark");
    assertThat(story(1, i -> Clips.paint(320, 200, 1, i, (x, y) -> 150))).isEqualTo("dark");
  }

  @Test
  void aLightSwitchedOnOrFadedUpIsNoEvidence() {
    assertThat(
            story(3, i -> Clips.paint(320, 200, 3, i, (x, y) -> cloth(x, y) * (i < 14 ? 0.6 : 1))))
        .isEqualTo("red light red");
    assertThat(story(1, i -> Clips.paint(320, 200, 3, i, (x, y) -> cloth(x, y) * (0.7 + 0.05 * i))))
        .isEqualTo("light");
  }

  @Test
  void aReadingLampIsNotMotion() {
    IntFunction<Frame> lamp =
        i ->
            Clips.paint(
                320,
                200,
                3,
                i,
                (x, y) -> cloth(x, y) * (i >= 5 && Math.hypot(x - 120, y - 100) < 60 ? 1.4 : 1));
    assertThat(story(1, lamp)).isEqualTo("red");
  }

  @Test
  void lostFramesAndAClockSetBackCostOnlyTheirOwnSeconds() {
    List<Second> seconds = new ArrayList<>();
    MotionMeter meter = new MotionMeter(BED, 100, still(0), seconds::add);
    int frame = 1;
    for (double time : new double[] {100.3, 100.6, 100.9, 103.7, 103.9, 50, 50.3, 50.6, 50.9}) {
      meter.accept(time, still(frame++));
    }
    meter.flush();
    assertThat(seconds).extracting(Second::number).containsExactly(100L, 103L, 50L);
    assertThat(Clips.story(seconds)).isEqualTo("red gap red");
  }

  @Test
  void aBedMayTouchEveryEdgeOfThePicture() {
    assertThat(
            Clips.story(
                Clips.measure(new Region(0, 0, 320, 200), RATE, RATE, i -> moving(i, 0, 320))))
        .isEqualTo("orange");
  }

  @Test
  void refusesABedThatDoesNotFitAndAPictureThatChangesSize() {
    assertThatThrownBy(() -> new MotionMeter(new Region(300, 0, 21, 50), 0, ROOM, second -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("outside the 320x200 picture");
    assertThatThrownBy(() -> new MotionMeter(new Region(0, 0, 50, 12), 0, ROOM, second -> {}))
        .hasMessageContaining("expected 13 pixels or more");
    assertThatThrownBy(
            () -> new MotionMeter(BED, 0, ROOM, second -> {}).accept(1, new Frame(640, 400)))
        .hasMessageContaining("changed from 320x200 to 640x400");
  }
}
