package org.alarmgate.paging;

import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Set;

/**
 * The hours in which an assignment holds, in the ward's local time.
 *
 * @param days on which the shift begins
 * @param to the open end: on the next day when it is not after {@code from}
 */
public record Shift(Set<DayOfWeek> days, LocalTime from, LocalTime to) {
  public boolean covers(LocalDateTime time) {
    LocalTime now = time.toLocalTime();
    if (!now.isBefore(from)) {
      return days.contains(time.getDayOfWeek()) && (now.isBefore(to) || !to.isAfter(from));
    }
    return days.contains(time.getDayOfWeek().minus(1)) && now.isBefore(to) && !to.isAfter(from);
  }
}
