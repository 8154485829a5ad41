package org.alarmgate.camel;

/** The headers of a message from an {@code alarmgate:outbox}. Each is a string unless noted. */
public final class AlarmgateHeaders {
  /** The gateway's id for the alarm, the same through its whole life. */
  public static final String ALARM_ID = "CamelAlarmgateAlarmId";

  public static final String KIND = "CamelAlarmgateKind";
  public static final String PHASE = "CamelAlarmgatePhase";
  public static final String PRIORITY = "CamelAlarmgatePriority";
  public static final String UNIT = "CamelAlarmgateUnit";

  /** The whole place, as {@code unit^room^bed^facility}. */
  public static final String BED = "CamelAlarmgateBed";

  public static final String VERDICT = "CamelAlarmgateVerdict";

  /** A {@code Double}; absent when unscored. */
  public static final String PROBABILITY = "CamelAlarmgateProbability";

  public static final String ACTION = "CamelAlarmgateAction";

  private AlarmgateHeaders() {}
}
