package org.alarmgate.alarm;

import java.util.List;
import java.util.Optional;

/** The IEEE 11073-10101 terms that the gateway acts on. Numbers are from NIST's table of 2025. */
public final class Mdc {
  public static final Code ALARM = Code.mdc(196616, "MDC_EVT_ALARM");
  public static final Code UNSPECIFIED_EVENT = Code.mdc(258047, "MDC_EVT_NOS");

  private static final int FIRST_EVENT = 196608;
  private static final int LAST_EVENT = 258045;

  private record Event(int number, String name, Kind kind) {}

  /** The first event of each kind is the one that the gateway writes for it. */
  private static final List<Event> EVENTS =
      List.of(
          new Event(199684, "ECG_ASYSTOLE", Kind.ASYSTOLE),
          new Event(199830, "ECG_V_STAND", Kind.ASYSTOLE),
          new Event(199694, "ECG_BRADY_EXTREME", Kind.EXTREME_BRADYCARDIA),
          new Event(199730, "ECG_TACHY_EXTREME", Kind.EXTREME_TACHYCARDIA),
          new Event(199832, "ECG_V_TACHY", Kind.VENTRICULAR_TACHYCARDIA),
          new Event(199836, "ECG_V_TACHY_SUST", Kind.VENTRICULAR_TACHYCARDIA),
          new Event(199838, "ECG_V_TACHY_TORSADE", Kind.VENTRICULAR_TACHYCARDIA),
          new Event(199840, "ECG_V_TACHY_RHY", Kind.VENTRICULAR_TACHYCARDIA),
          new Event(199842, "ECG_V_TACHY_RHY_SUST", Kind.VENTRICULAR_TACHYCARDIA),
          new Event(199806, "ECG_V_FIB", Kind.VENTRICULAR_FIBRILLATION),
          new Event(199810, "ECG_V_FLUT", Kind.VENTRICULAR_FIBRILLATION),
          // "Fibrillation or tachycardia" takes the kind that is never held.
          new Event(199944, "ECG_V_FIB_OR_TACHY", Kind.VENTRICULAR_FIBRILLATION),
          new Event(199946, "ECG_V_FIB_TACHY", Kind.VENTRICULAR_FIBRILLATION),
          new Event(196648, "HI", Kind.LIMIT_HIGH),
          new Event(196650, "HI_GT_LIM", Kind.LIMIT_HIGH),
          new Event(196652, "HI_VAL_GT_LIM", Kind.LIMIT_HIGH),
          new Event(197748, "HI_CRITICAL", Kind.LIMIT_HIGH),
          new Event(199764, "ECG_CARD_BEAT_RATE_HI", Kind.LIMIT_HIGH),
          new Event(196670, "LO", Kind.LIMIT_LOW),
          new Event(196672, "LO_LT_LIM", Kind.LIMIT_LOW),
          new Event(196674, "LO_VAL_LT_LIM", Kind.LIMIT_LOW),
          new Event(197810, "LO_CRITICAL", Kind.LIMIT_LOW),
          new Event(199768, "ECG_CARD_BEAT_RATE_LO", Kind.LIMIT_LOW),
          new Event(199854, "DESAT", Kind.LIMIT_LOW),
          new Event(196660, "INOP", Kind.TECHNICAL),
          new Event(196880, "LEAD_OFF", Kind.TECHNICAL),
          new Event(196882, "LEADS_OFF", Kind.TECHNICAL),
          new Event(196876, "LEAD_DISCONN", Kind.TECHNICAL),
          new Event(196878, "LEAD_NOISY", Kind.TECHNICAL),
          new Event(196916, "SENSOR_DISCONN", Kind.TECHNICAL),
          new Event(198040, "SENSOR_OFF", Kind.TECHNICAL),
          new Event(197108, "SIG_ARTIFACT", Kind.TECHNICAL),
          new Event(196802, "BATT_LO", Kind.TECHNICAL),
          new Event(196748, "COMM_LOST", Kind.TECHNICAL),
          new Event(258047, "NOS", Kind.OTHER),
          // A short run is not the five beats that a model looks for, so it is not scored as VT.
          new Event(199834, "ECG_V_TACHY_NON_SUST", Kind.OTHER),
          new Event(199820, "ECG_V_P_C_RUN", Kind.OTHER),
          new Event(199814, "ECG_V_P_C_RonT", Kind.OTHER),
          new Event(199932, "ECG_BRADY", Kind.OTHER),
          new Event(199692, "ECG_SINUS_BRADY", Kind.OTHER),
          new Event(199696, "ECG_BRADY_SUST", Kind.OTHER),
          new Event(199728, "ECG_TACHY", Kind.OTHER),
          new Event(199870, "ECG_SINUS_TACHY", Kind.OTHER),
          new Event(199800, "ECG_SV_TACHY", Kind.OTHER),
          new Event(199942, "ECG_V_BRADY", Kind.OTHER),
          new Event(199828, "ECG_V_RHY", Kind.OTHER),
          new Event(199716, "ECG_PAUSE", Kind.OTHER),
          new Event(199736, "ECG_ATR_FIB", Kind.OTHER),
          new Event(199710, "ECG_PACING_NON_CAPT", Kind.OTHER),
          new Event(199790, "ECG_PACER_NOT_PACING", Kind.OTHER),
          new Event(199680, "APNEA", Kind.OTHER),
          new Event(199916, "PULS_NON_PULSATILE", Kind.OTHER));

  private Mdc() {}

  /** The code's number in the MDC table; 0 when it is private or not a number. */
  public static int number(Code code) {
    String id = code.id();
    boolean standard = code.system().isEmpty() || code.system().equalsIgnoreCase("MDC");
    if (!standard || id.isEmpty() || id.length() > 9) {
      return 0;
    }
    int number = 0;
    for (int i = 0; i < id.length(); i++) {
      int digit = id.charAt(i) - '0';
      if (digit < 0 || digit > 9) {
        return 0;
      }
      number = number * 10 + digit;
    }
    return number;
  }

  /** As {@link #number}, but the odd twin that each standard event has counts as the even one. */
  public static int eventNumber(Code code) {
    int number = number(code);
    return number >= FIRST_EVENT && number <= LAST_EVENT ? number & ~1 : number;
  }

  /** The kind of a known event. The number decides; the name only where the number is unknown. */
  public static Optional<Kind> kind(Code event) {
    return find(event).map(Event::kind);
  }

  /** The standard code of a known event, with its reference name. */
  public static Optional<Code> standard(Code event) {
    return find(event).map(Mdc::code);
  }

  /** The usual event code of a kind. */
  public static Code event(Kind kind) {
    return code(EVENTS.stream().filter(e -> e.kind == kind).findFirst().orElseThrow());
  }

  /** {@code MDC_EVT_ACTIVE} or {@code MDC_EVT_WATCHDOG}: a monitor testing its link. */
  public static boolean isKeepAlive(Code event) {
    int number = eventNumber(event);
    // Some give it only by name, which must not hide an alarm that the number tells of.
    boolean saysNothing =
        EVENTS.stream().noneMatch(known -> known.number == number)
            || number == number(UNSPECIFIED_EVENT);
    return number == 196614
        || number == 198200
        || (saysNothing && event.name().matches("(?i)MDC_EVT_(ACTIVE|WATCHDOG)"));
  }

  private static Optional<Event> find(Code event) {
    int number = eventNumber(event);
    return EVENTS.stream()
        .filter(e -> e.number == number)
        .findFirst()
        .or(
            () ->
                EVENTS.stream()
                    .filter(e -> code(e).name().equalsIgnoreCase(event.name()))
                    .findFirst());
  }

  private static Code code(Event event) {
    return Code.mdc(event.number, "MDC_EVT_" + event.name);
  }
}
