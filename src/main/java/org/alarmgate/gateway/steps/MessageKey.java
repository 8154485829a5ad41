package org.alarmgate.gateway.steps;

import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.Outcome;

/** Names one message of one alarm, between scoring it and holding it. */
public record MessageKey(UUID alarmId, int sequence) {
  private static final Pattern TEXT =
      Pattern.compile("(\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12})/(\\d{1,9})");

  public static MessageKey of(Outcome outcome) {
    return new MessageKey(outcome.alarmId(), outcome.sequence());
  }

  /** Reads what {@link #toString} writes. */
  public static Optional<MessageKey> parse(String text) {
    Matcher parts = TEXT.matcher(text);
    return parts.matches()
        ? Optional.of(
            new MessageKey(UUID.fromString(parts.group(1)), Integer.parseInt(parts.group(2))))
        : Optional.empty();
  }

  @Override
  public String toString() {
    return alarmId + "/" + sequence;
  }
}
