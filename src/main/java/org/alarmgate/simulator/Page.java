package org.alarmgate.simulator;

import java.time.Duration;
import java.util.OptionalDouble;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Words;
import org.alarmgate.hl7.Message;

/**
 * What nurse call reads in a PCD-04. A part that the message lacks is empty.
 *
 * @param bed PV1-3.3
 * @param text what the monitor displayed
 */
public record Page(
    String bed,
    String text,
    String phase,
    String verdict,
    OptionalDouble probability,
    String reason,
    String action,
    Duration held) {

  private static final String EVENT_PHASE = "68481";

  public static Page of(Message message) {
    return new Page(
        message.first("PV1").map(visit -> visit.text(3, 3)).orElse(""),
        message.first("OBX").map(row -> row.text(5, row.text(2).equals("CWE") ? 9 : 1)).orElse(""),
        value(message, EVENT_PHASE),
        value(message, "ALG_VERDICT"),
        number(value(message, "ALG_PROBABILITY")),
        value(message, "ALG_REASON"),
        value(message, "ALG_ACTION"),
        Duration.ofMillis((long) number(value(message, "ALG_HELD_MS")).orElse(0)));
  }

  public boolean isStart() {
    return Words.parse(Phase.class, phase).filter(Phase::opens).isPresent();
  }

  private static String value(Message message, String code) {
    return message.observation(code).map(row -> row.text(5)).orElse("");
  }

  private static OptionalDouble number(String text) {
    return text.matches("\\d+(\\.\\d+)?")
        ? OptionalDouble.of(Double.parseDouble(text))
        : OptionalDouble.empty();
  }
}
