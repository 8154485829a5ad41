package org.alarmgate.alarm;

import java.util.Locale;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/**
 * What an alarm is, by its event's number, that event's name, and its text. Where they disagree,
 * the gravest wins.
 *
 * @param guess what was taken from a name or a text, for the list of what is unmapped; empty if the
 *     code alone says it
 * @param unscoredReason why it may be neither scored nor held (S2)
 */
public record EventReading(
    Optional<Kind> kind, Optional<String> guess, Optional<String> unscoredReason) {
  public static EventReading of(Code event, String text) {
    Optional<Kind> byCode = Mdc.kind(event);
    Optional<Kind> byName =
        Mdc.kind(new Code("", event.name(), "")).or(() -> UsualNames.kind(event.name()));
    Optional<Kind> gravest =
        Stream.of(byCode, byName, UsualNames.kind(text))
            .flatMap(Optional::stream)
            .reduce(BinaryOperator.maxBy(Kind.BY_GRAVITY));
    // "Unspecified" is no claim that could be contradicted.
    boolean claims =
        byCode.isPresent() && Mdc.eventNumber(event) != Mdc.number(Mdc.UNSPECIFIED_EVENT);
    boolean conflict =
        claims
            && (!gravest.equals(byCode)
                || byName
                    .filter(Kind::isArrhythmia)
                    .filter(kind -> !byCode.equals(Optional.of(kind)))
                    .isPresent());
    Optional<String> guess =
        gravest
            .filter(kind -> conflict || !gravest.equals(byCode))
            .map(
                kind ->
                    (conflict
                            ? "its number and its words disagree; taken as "
                            : "taken by its words as ")
                        + kind);
    return new EventReading(
        gravest,
        guess,
        conflict
            ? Optional.of("the alarm's code and its words name different conditions")
            : neverHeld(event, text));
  }

  private static Optional<String> neverHeld(Code event, String text) {
    String name = (Mdc.standard(event).orElse(event).name() + " " + text).toUpperCase(Locale.ROOT);
    if (name.contains("TORSADE")) {
      return Optional.of("the model has not learned torsade de pointes");
    }
    return name.contains("_CRITICAL")
        ? Optional.of("the monitor marks it as critical")
        : Optional.empty();
  }
}
