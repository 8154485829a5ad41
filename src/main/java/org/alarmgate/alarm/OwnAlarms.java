package org.alarmgate.alarm;

import java.time.OffsetDateTime;
import java.util.Optional;

/** The technical alarms that the gateway raises itself, and how to know them again. */
public final class OwnAlarms {
  /** Begins the subject of an alarm about a fault. A subject is the branch of its alarm's id. */
  public static final String WATCH = "watch/";

  /** Begins the subject of an alarm for one destination only, whose name follows. */
  private static final String ONLY_FOR = "summary/";

  private static final String SENDER = "ALARMGATE";
  private static final Code COMM_LOST = Code.mdc(196748, "MDC_EVT_COMM_LOST");

  private OwnAlarms() {}

  /** The start of an alarm about a fault. */
  public static Alarm fault(
      String id, String subject, Priority priority, String text, OffsetDateTime at) {
    return alarm(Bed.NONE, new AlarmId(id, true, subject), priority, text, Phase.START, at);
  }

  /** A message about a bed for one destination. It has no end. */
  public static Alarm summary(
      String id, String destination, Bed bed, Priority priority, String text, OffsetDateTime at) {
    return alarm(
        bed, new AlarmId(id, true, ONLY_FOR + destination), priority, text, Phase.START_ONLY, at);
  }

  public static boolean isOwn(Alarm alarm) {
    String subject = alarm.id().branch();
    return alarm.origin().sender().equals(SENDER)
        && (subject.startsWith(WATCH) || subject.startsWith(ONLY_FOR));
  }

  /** The one destination that an alarm is for, if it is a {@link #summary}. */
  public static Optional<String> addressee(Alarm alarm) {
    String subject = alarm.id().branch();
    return isOwn(alarm) && subject.startsWith(ONLY_FOR)
        ? Optional.of(subject.substring(ONLY_FOR.length()))
        : Optional.empty();
  }

  private static Alarm alarm(
      Bed bed, AlarmId id, Priority priority, String text, Phase phase, OffsetDateTime at) {
    return new Alarm(
        new Origin(SENDER, "", bed, Patient.UNKNOWN),
        id,
        Kind.TECHNICAL,
        COMM_LOST,
        text,
        Measurement.NONE,
        priority,
        phase,
        AlarmState.ACTIVE,
        Optional.of(at));
  }
}
