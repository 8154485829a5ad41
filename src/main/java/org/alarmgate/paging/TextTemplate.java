package org.alarmgate.paging;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Words;

/**
 * The wording of a page, such as {@code {priority} {place}: {alarm}}.
 *
 * @param literals the text before each field, and after the last
 */
public record TextTemplate(List<String> literals, List<Field> fields) {
  private static final int MAX_LENGTH = 500;
  private static final Pattern FIELD = Pattern.compile("\\{([^{}]*)}");

  public static final TextTemplate DEFAULT =
      parse("{priority} {place}: {alarm}. {verdict}: {reason}");

  /** What may stand in braces. */
  public enum Field {
    PRIORITY,
    PLACE,
    UNIT,
    ROOM,
    BED,
    ALARM,
    KIND,
    VALUE,
    TIME,
    VERDICT,
    REASON;

    @Override
    public String toString() {
      return Words.of(this);
    }
  }

  /** Throws {@link BadInputException} with the cause, but not the place. */
  public static TextTemplate parse(String text) {
    if (text.length() > MAX_LENGTH) {
      throw new BadInputException("is longer than the limit of " + MAX_LENGTH + " characters");
    }
    List<Field> fields =
        FIELD
            .matcher(text)
            .results()
            .map(
                found ->
                    Words.parse(Field.class, found.group(1).strip())
                        .orElseThrow(
                            () ->
                                new BadInputException(
                                    "has the unknown field "
                                        + found.group()
                                        + ", expected one of "
                                        + String.join(", ", Words.all(Field.class)))))
            .toList();
    List<String> literals = List.of(FIELD.split(text, -1));
    if (literals.stream().anyMatch(literal -> literal.contains("{") || literal.contains("}"))) {
      throw new BadInputException("has a brace that belongs to no field");
    }
    if (Collections.disjoint(fields, Set.of(Field.PLACE, Field.ROOM, Field.BED))
        || Collections.disjoint(fields, Set.of(Field.ALARM, Field.KIND))) {
      throw new BadInputException(
          "expected it to say where, with {place}, {room} or {bed}, and what, with {alarm} or {kind}");
    }
    return new TextTemplate(literals, fields);
  }

  /** A field that is empty takes its brackets, and the punctuation after it, with it. */
  String fill(Map<Field, String> values) {
    StringBuilder text = new StringBuilder();
    String pending = literals.get(0);
    boolean lastIsEmpty = false;
    for (int i = 0; i < fields.size(); i++) {
      String value = values.getOrDefault(fields.get(i), "");
      String next = literals.get(i + 1);
      lastIsEmpty = value.isEmpty();
      if (lastIsEmpty) {
        boolean closes = pending.matches("(?s).*[(\\[]");
        pending =
            (closes ? pending.substring(0, pending.length() - 1) : pending)
                + next.replaceFirst(closes ? "^[)\\]]?[\\s.,:;/|-]*" : "^[\\s.,:;/|-]*", "");
      } else {
        text.append(pending).append(value);
        pending = next;
      }
    }
    return text.append(lastIsEmpty ? pending.replaceFirst("[\\s.,:;/|-]+$", "") : pending)
        .toString()
        .strip();
  }
}
