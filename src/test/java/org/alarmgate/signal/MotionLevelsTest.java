package org.alarmgate.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Map;
import java.util.Optional;
import org.alarmgate.alarm.Motion;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MotionLevelsTest {
  /** Still, bed, side only, bed with left, bed with right. Any other letter is no evidence. */
  private static final Map<Character, MotionLevels> SECONDS =
      Map.of(
          '.', new MotionLevels(0.75, 0.75, 0),
          'b', new MotionLevels(0.76, 0.75, 0.75),
          's', new MotionLevels(0, 9, 9),
          'L', new MotionLevels(2, 0.76, 0),
          'R', new MotionLevels(2, 0, 0.76));

  @ParameterizedTest
  @CsvSource({
    ".........., RED",
    "ssssssssss, RED",
    "...b......, ORANGE",
    "ss.....bbb, ORANGE",
    "L........., GREEN",
    "bbbbbbbbbR, GREEN",
    "L.........., RED",
    "???.....??, RED",
    "???????L??, GREEN",
    "??????....,",
    "bbbb,",
    "LLLLLLL???,",
    "'',"
  })
  void classifiesTheSecondsBeforeAnAlarm(String seconds, Motion expected) {
    assertThat(
            MotionLevels.classify(
                seconds.chars().mapToObj(c -> Optional.ofNullable(SECONDS.get((char) c))).toList()))
        .isEqualTo(Optional.ofNullable(expected));
  }

  @Test
  void refusesLevelsThatNoCameraGives() {
    assertThatIllegalArgumentException().isThrownBy(() -> new MotionLevels(-1, 0, 0));
    assertThatIllegalArgumentException().isThrownBy(() -> new MotionLevels(0, 0, Double.NaN));
  }
}
