package org.alarmgate.feed;

import java.util.Map;
import java.util.Set;
import org.alarmgate.alarm.Glob;
import org.alarmgate.alarm.Priority;

/**
 * Where a monitor that has no alarm messages lists the alarms on its screen: a row for each, whose
 * OBX-3 is its level.
 *
 * @param valueType OBX-2 of those rows
 * @param system their OBX-3.3
 * @param coded whether OBX-5 is {@code code^text}, and not text alone
 * @param ignored values of OBX-3 that are no alarms
 * @param lists by MSH-10, the messages that each hold a list of their own, and whether its alarms
 *     are technical; empty when every result message holds the one list
 */
public record ScreenLayout(
    String valueType,
    Glob system,
    boolean coded,
    Map<String, Level> levels,
    Set<String> ignored,
    Map<String, Boolean> lists) {

  /** What a level says of its alarms. */
  public record Level(Priority priority, boolean technical) {}
}
