package org.alarmgate.ledger.query;

import static org.assertj.core.api.Assertions.assertThat;

import org.alarmgate.alarm.Bed;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which beds a typed name finds. */
class BedQueryTest {
  @ParameterizedTest
  @CsvSource({
    "3, ICU^12^3, true",
    "3, ICU^3^1, false",
    "3, ICU^3, true",
    "3, ICU^^13, false",
    "3, ICU^^1^3, false",
    "ICU · 12 · 3, ICU^12^3, true",
    "12 · 3, ICU^12^3^MAIN, true",
    "icu · 12 · 3 · main, ICU^12^3^MAIN, true",
    "ICU · 3, ICU^^3, true",
    "ICU 12 3, ICU^12^3, true",
    "ICU^12^3, ICU^12^3^MAIN, true",
    "ICU^12, ICU^12^3, true",
    "3, ICU^^Bed 3, false",
    "bed 3, ICU^^Bed 3, true"
  })
  void nameMatchesItsOwnBedOnly(String asked, String bed, boolean matches) {
    assertThat(new BedQuery(asked).matches(Bed.parse(bed))).isEqualTo(matches);
  }
}
