package org.alarmgate.feed;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A place in an HL7 message, such as {@code PV1-3.3.2}. The parts count from 1.
 *
 * @param subcomponent 0 for the whole component
 */
public record FieldPath(String segment, int field, int component, int subcomponent) {
  private static final Pattern FORM =
      Pattern.compile("([A-Z][A-Z\\d]{2})[-.]([1-9]\\d?)(?:\\.([1-9]\\d?)(?:\\.([1-9]\\d?))?)?");

  public static Optional<FieldPath> parse(String text) {
    Matcher path = FORM.matcher(text.toUpperCase(Locale.ROOT));
    return path.matches()
        ? Optional.of(
            new FieldPath(
                path.group(1),
                Integer.parseInt(path.group(2)),
                path.group(3) == null ? 1 : Integer.parseInt(path.group(3)),
                path.group(4) == null ? 0 : Integer.parseInt(path.group(4))))
        : Optional.empty();
  }
}
