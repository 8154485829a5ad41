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
 * @param messages what a message must have to hold a list
 * @param rows what else a row must have to be an alarm
 * @param technical what makes a row a technical alarm; empty for nothing
 * @param ends whether an alarm that a list lacks has ended
 */
public record ScreenLayout(
    String valueType,
    Glob system,
    boolean coded,
    Map<String, Level> levels,
    Set<String> ignored,
    Map<String, Boolean> lists,
    Map<FieldPath, Glob> messages,
    Map<FieldPath, Glob> rows,
    Map<FieldPath, Glob> technical,
    boolean ends) {

  /** What a level says of its alarms. */
  public record Level(Priority priority, boolean technical) {}
}
