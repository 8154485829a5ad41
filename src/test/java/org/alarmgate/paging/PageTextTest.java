package org.alarmgate.paging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.feed.Item;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageTextTest {
  private static final Hl7 BED = new Hl7("M", "P1", "ICU^12^3");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "160|HIGH ICU 12 3: V-Tach. Likely false (3%): pleth shows a regular pulse at 78",
        "60|HIGH ICU 12 3: V-Tach. Likely false (3%): pleth shows a r...",
        "45|HIGH ICU 12 3: V-Tach. Likely false (3%)",
        "30|HIGH ICU 12 3: V-Tach",
        "20|ICU 12 3: V-Tach"
      })
  void reasonIsCutBeforeTheVerdictAndBothBeforeTheBedAndTheAlarm(int length, String expected) {
    assertThat(text("", length).call(outcome(BED, "V-Tach"), Lateness.NONE)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{reason} - {alarm} [{value}] bed {bed}|25|V-Tach bed 3",
        "{kind} ({priority}) {room}/{bed} at {time}|160|ventricular tachycardia (HIGH) 12/3 at 08:00",
        "Please go at once to {place} for {alarm}|20|ICU 12 3 V-Tach"
      })
  void templateLeavesOutWhatIsEmptyOrDoesNotFit(String template, int length, String expected) {
    assertThat(text(template, length).call(outcome(BED, "V-Tach"), Lateness.NONE))
        .isEqualTo(expected);
  }

  @Test
  void pageNamesThePlaceEvenWithoutThePartThatTheTemplateAsksFor() {
    assertThat(
            text("{bed}: {alarm}", 160)
                .call(outcome(new Hl7("M", "P1", "ICU^12"), "V-Tach"), Lateness.NONE))
        .isEqualTo("ICU 12: V-Tach");
  }

  @Test
  void systemWithOnlyAsciiGetsTheKindForATextThatItCannotShow() {
    PageText ascii =
        new PageText(TextTemplate.parse("{bed} {alarm}"), 160, true, UnaryOperator.identity());

    assertThat(ascii.call(outcome(BED, "\u5ba4\u901f"), Lateness.NONE))
        .isEqualTo("3 ventricular tachycardia");
  }

  @ParameterizedTest
  @CsvSource({
    "{bed} {alram}, unknown field {alram}",
    "{bed} {alarm, belongs to no field",
    "{unit} {alarm}, say where"
  })
  void wrongTemplateIsRefused(String template, String error) {
    assertThatThrownBy(() -> TextTemplate.parse(template)).hasMessageContaining(error);
  }

  @Property(seed = "1", tries = 300)
  void anyPageFitsItsLimitAndKeepsItsBed(
      @ForAll @IntRange(min = 20, max = 200) int length,
      @ForAll @IntRange(max = 300) int textLength,
      @ForAll boolean late,
      @ForAll boolean bedLast) {
    PageText text = text(bedLast ? "{verdict} {reason} {alarm} in {place}" : "", length);
    Outcome outcome = outcome(BED, "Vtach" + "x".repeat(textLength));

    for (String page :
        List.of(
            text.call(outcome, Lateness.of(Duration.ofMinutes(late ? 3 : 0), false)),
            text.cancel(outcome.alarm()))) {
      assertThat(page).hasSizeLessThanOrEqualTo(length).contains("12 3", "Vtach");
    }
  }

  private static PageText text(String template, int length) {
    return new PageText(
        template.isEmpty() ? TextTemplate.DEFAULT : TextTemplate.parse(template),
        length,
        false,
        UnaryOperator.identity());
  }

  private static Outcome outcome(Hl7 bed, String text) {
    Item.AlarmReport report =
        (Item.AlarmReport)
            new Hl7Reader(ZoneOffset.UTC)
                .read(Hl7.bytes(bed.alarm(Hl7.VT, "A", "start", 0).replace("Alarm text", text)))
                .decoded()
                .items()
                .get(0);
    return new Outcome(
        new UUID(0, 0),
        1,
        report.alarm(),
        report.alarm().time().orElseThrow(),
        Optional.empty(),
        new Assessment(
            Verdict.LIKELY_FALSE,
            OptionalDouble.of(0.03),
            "pleth shows a regular pulse at 78",
            "m/1"),
        Action.FORWARDED,
        Duration.ZERO,
        Hl7.T0);
  }
}
