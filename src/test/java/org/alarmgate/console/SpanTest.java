package org.alarmgate.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import org.alarmgate.input.Value;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ends of a period that a user types. */
class SpanTest {
  @ParameterizedTest
  @CsvSource({
    "2026-03-08, 2026-03-09T07:00:00Z",
    "2026-03-01T02:10, 2026-03-01T10:11:00Z",
    "2026-03-01T02:10Z, 2026-03-01T02:11:00Z",
    "2026-03-01T02:10:16, 2026-03-01T10:10:17Z",
    "2026-03-01T02:10:16Z, 2026-03-01T02:10:16Z",
    "2026-11-01T01:30, 2026-11-01T09:31:00Z"
  })
  void lastDayOrMinuteCountsInFull(String until, Instant end) {
    assertThat(
            Span.of(new Value("from", ""), new Value("to", until), ZoneId.of("America/Los_Angeles"))
                .to())
        .isEqualTo(end);
  }
}
