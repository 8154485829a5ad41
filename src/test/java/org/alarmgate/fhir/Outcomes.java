package org.alarmgate.fhir;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Waveform;

/** Outcomes and strips for the tests of this package. */
public final class Outcomes {
  public static final UUID ID = UUID.fromString("3f0c1c9e-5b0a-4f43-9a57-0d5f6a1e7c11");
  public static final OffsetDateTime ONSET = OffsetDateTime.parse("2026-03-01T08:15:00+01:00");
  public static final Channel II = new Channel(Channel.Type.ECG, "II");
  public static final Channel PLETH = new Channel(Channel.Type.PLETH, "PLETH");
  public static final Assessment FALSE =
      new Assessment(
          Verdict.LIKELY_FALSE, OptionalDouble.of(0.03), "pleth shows a regular pulse", "trees/1");

  private Outcomes() {}

  public static Alarm alarm(Kind kind, Priority priority, Phase phase, AlarmState state) {
    return new Alarm(
        new Origin(
            "MONITORS", "M-17", new Bed("ICU", "4", "B", "NORTH"), new Patient("P123", "HOSP")),
        new AlarmId("77", true, "1.7.4"),
        kind,
        Code.mdc(199832, "MDC_EVT_ECG_V_TACHY"),
        "***V-Tach",
        new Measurement(
            Code.mdc(147842, "MDC_ECG_HEART_RATE"),
            OptionalDouble.of(172),
            Code.mdc(264864, "MDC_DIM_BEAT_PER_MIN"),
            OptionalDouble.of(50),
            OptionalDouble.of(120)),
        priority,
        phase,
        state,
        Optional.of(ONSET));
  }

  /** An alarm with the same text in every part, and the same number. */
  public static Alarm alarmOf(String text, OptionalDouble number) {
    Code code = new Code(text, text, text);
    return new Alarm(
        new Origin(text, text, new Bed(text, text, text, text), new Patient(text, text)),
        new AlarmId(text, false, text),
        Kind.OTHER,
        code,
        text,
        new Measurement(code, number, code, number, number),
        Priority.NONE,
        Phase.START,
        AlarmState.ACTIVE,
        Optional.empty());
  }

  public static Outcome started() {
    return outcome(
        alarm(Kind.VENTRICULAR_TACHYCARDIA, Priority.HIGH, Phase.START, AlarmState.ACTIVE),
        FALSE,
        Action.DELAYED);
  }

  public static Outcome ended(OffsetDateTime onset, OffsetDateTime end) {
    return new Outcome(
        ID,
        2,
        alarm(Kind.VENTRICULAR_TACHYCARDIA, Priority.HIGH, Phase.END, AlarmState.INACTIVE),
        onset,
        Optional.of(end),
        FALSE,
        Action.SUPPRESSED,
        Duration.ofSeconds(4),
        ONSET.toInstant().plusSeconds(4));
  }

  public static Outcome outcome(Alarm alarm, Assessment assessment, Action action) {
    return new Outcome(
        ID,
        1,
        alarm,
        ONSET,
        Optional.empty(),
        assessment,
        action,
        Duration.ofSeconds(10),
        ONSET.toInstant().plusSeconds(10));
  }

  public static Waveform wave(Channel channel, float... samples) {
    return new Waveform(channel, ONSET.toInstant().minusSeconds(16), 250, samples);
  }

  public static List<Waveform> strip() {
    return List.of(wave(II, 0.1f, Float.NaN, -0.35f, 1.2f), wave(PLETH, 2048, 2300, 2100));
  }
}
