package org.alarmgate.policy;

import java.time.Duration;
import java.time.LocalDateTime;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Verdict;

/**
 * What a rule can ask about a new alarm.
 *
 * @param repeat 1 for the first alarm of its kind on its bed within {@link #REPEAT_WINDOW}, 2 for
 *     the second, and so on
 * @param time of its arrival, in the site's zone
 */
public record Situation(Alarm alarm, Verdict verdict, int repeat, LocalDateTime time) {
  public static final Duration REPEAT_WINDOW = Duration.ofMinutes(5);
}
