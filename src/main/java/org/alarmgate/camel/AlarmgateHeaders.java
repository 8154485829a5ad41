package org.alarmgate.camel;

import org.apache.camel.spi.Metadata;

/** The headers of an alarm from {@code alarmgate:score}, {@code alarmgate:hold} or an outbox. */
public final class AlarmgateHeaders {
  @Metadata(
      javaType = "String",
      description =
          "The id that Alarmgate gives the alarm, which is the same through its whole life.")
  public static final String ALARM_ID = "CamelAlarmgateAlarmId";

  @Metadata(
      javaType = "Integer",
      description = "The number of this message within its alarm, from 1.")
  public static final String SEQUENCE = "CamelAlarmgateSequence";

  @Metadata(
      javaType = "String",
      description = "The kind of alarm, such as ventricular-tachycardia.")
  public static final String KIND = "CamelAlarmgateKind";

  @Metadata(javaType = "String", description = "What the monitor displays.")
  public static final String TEXT = "CamelAlarmgateText";

  @Metadata(javaType = "String", description = "The phase, such as start, continue or end.")
  public static final String PHASE = "CamelAlarmgatePhase";

  @Metadata(javaType = "String", description = "The priority: high, medium, low or none.")
  public static final String PRIORITY = "CamelAlarmgatePriority";

  @Metadata(javaType = "String", description = "The unit.")
  public static final String UNIT = "CamelAlarmgateUnit";

  @Metadata(
      javaType = "String",
      description = "The whole place: unit, room, bed and facility, as in PV1-3.")
  public static final String BED = "CamelAlarmgateBed";

  @Metadata(
      javaType = "String",
      description = "The identifier of the patient. It is absent if none is known.")
  public static final String PATIENT = "CamelAlarmgatePatient";

  @Metadata(
      javaType = "String",
      description = "Who issued that identifier. It is absent if that is not known.")
  public static final String PATIENT_AUTHORITY = "CamelAlarmgatePatientAuthority";

  @Metadata(
      javaType = "String",
      description =
          "The verdict: likely-false, uncertain, likely-true or unscored. Only alarms have it.")
  public static final String VERDICT = "CamelAlarmgateVerdict";

  @Metadata(
      javaType = "Double",
      description = "The probability that the alarm is true. It is absent when there is none.")
  public static final String PROBABILITY = "CamelAlarmgateProbability";

  @Metadata(javaType = "String", description = "The evidence in words, or why there is none.")
  public static final String REASON = "CamelAlarmgateReason";

  @Metadata(javaType = "String", description = "The name and version of the model.")
  public static final String MODEL = "CamelAlarmgateModel";

  @Metadata(
      javaType = "Long",
      description =
          "For how many more milliseconds the policy advises holding the alarm. It is 0 if the alarm should go on now.")
  public static final String HOLD_MS = "CamelAlarmgateHoldMs";

  @Metadata(
      javaType = "String",
      description = "What was done with the alarm: forwarded, delayed or suppressed.")
  public static final String ACTION = "CamelAlarmgateAction";

  @Metadata(javaType = "Long", description = "For how many milliseconds the alarm was held.")
  public static final String HELD_MS = "CamelAlarmgateHeldMs";

  private AlarmgateHeaders() {}
}
