package org.alarmgate.conformance.live;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The kit's own monitor on one bed. It writes HL7 from templates, so that what it sends to a
 * gateway owes nothing to Alarmgate's writers.
 *
 * @param run sets this run's beds and ids apart from an earlier one's on the same system
 * @param name PID-5
 */
record SimulatedMonitor(String run, int bed, String patient, String name) {
  static final int ECG_HZ = 250;

  private static final int PLETH_HZ = 125;
  private static final double BEAT_SECONDS = 60.0 / 72;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss.SSSZ", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final AtomicLong MESSAGES = new AtomicLong();

  static String newRun() {
    return UUID.randomUUID().toString().substring(0, 6).toUpperCase(Locale.ROOT);
  }

  static SimulatedMonitor of(String run, int bed) {
    return new SimulatedMonitor(run, bed, "TEST-" + run + "-" + bed, "TEST^PATIENT");
  }

  SimulatedMonitor withNewPatient() {
    return new SimulatedMonitor(run, bed, patient + "N", name);
  }

  SimulatedMonitor named(String newName) {
    return new SimulatedMonitor(run, bed, patient, newName);
  }

  String sender() {
    return "KIT_" + run + "_" + bed;
  }

  String unit() {
    return "TEST" + run;
  }

  static String stamp(Instant time) {
    return TIME.format(time);
  }

  String alarm(AlarmStep cue, String id, Instant at) {
    String control = nextId();
    String request =
        "OBR|1||"
            + (cue.opens() ? id : control)
            + "^KIT|196616^MDC_EVT_ALARM^MDC|||"
            + stamp(at)
            + (cue.opens() ? "" : "|".repeat(22) + "^" + id + "&KIT")
            + "\r";
    String event =
        cue.type().equals("ST")
            ? "CWE|196616^MDC_EVT_ALARM^MDC|1.7.4.1.1|" + cue.event() + "^^^^^^" + cue.text()
            : "ST|" + cue.event() + "|1.7.4.1.1|" + cue.text();
    return header("ORU^R40^ORU_R40", control, at)
        + request
        + "OBX|1|"
        + event
        + "||||||F|||"
        + stamp(at)
        + "\r"
        + facet(
            2, "CWE|68480^MDC_ATTR_ALERT_SOURCE", "69965^MDC_DEV_MON_PHYSIO_MULTI_PARAM_MDS^MDC")
        + facet(3, "ST|68481^MDC_ATTR_EVENT_PHASE", cue.phase())
        + facet(4, "ST|68482^MDC_ATTR_ALARM_STATE", cue.closes() ? "inactive" : "active")
        + facet(
            5,
            "ST|68483^MDC_ATTR_ALARM_INACTIVATION_STATE",
            cue.phase().equals("inactivate") ? "audio-paused" : "enabled")
        + facet(6, "ST|68484^MDC_ATTR_ALARM_PRIORITY", cue.priority())
        + facet(7, "ST|68485^MDC_ATTR_ALERT_TYPE", cue.type());
  }

  /** It says that it is an alarm, and has no rows. */
  String garbled(String id, Instant at) {
    return header("ORU^R40^ORU_R40", nextId(), at)
        + "OBR|1||"
        + id
        + "^KIT\rZZZ|TEST: not a whole alarm\r";
  }

  /** One second of a stream. */
  String block(Instant from) {
    return header("ORU^R01^ORU_R01", nextId(), from.plusSeconds(1))
        + waves(1, "69121^MDC_OBS_WAVE_CTS", from, 1);
  }

  /** A further OBR group for an alarm. */
  String snippet(Instant until, int seconds) {
    return waves(2, "69122^MDC_OBS_WAVE_NONCTS", until.minusSeconds(seconds), seconds);
  }

  /** Lead II in millivolts: P, Q, R, S and T waves on a breathing baseline. */
  static double ecg(double second) {
    return 0.13 * wave(second, 0.08, 0.024)
        - 0.08 * wave(second, 0.215, 0.008)
        + 1.15 * wave(second, 0.24, 0.011)
        - 0.22 * wave(second, 0.268, 0.011)
        + 0.3 * wave(second, 0.5, 0.048)
        + 0.025 * Math.sin(1.5 * second);
  }

  /** The pulse and its reflection, about 0.3 s after the R wave. */
  private static double pleth(double second) {
    return 0.5
        + wave(second, 0.58, 0.09)
        + 0.32 * wave(second, 0.83, 0.1)
        + 0.02 * Math.sin(1.5 * second);
  }

  private static double wave(double second, double peak, double width) {
    double distance = Math.IEEEremainder(second - peak, BEAT_SECONDS) / width;
    return Math.exp(-0.5 * distance * distance);
  }

  private String waves(int group, String service, Instant from, int seconds) {
    double start = from.toEpochMilli() / 1e3;
    return "OBR|"
        + group
        + "||"
        + nextId()
        + "^KIT|"
        + service
        + "^MDC|||"
        + stamp(from)
        + "|"
        + stamp(from.plusSeconds(seconds))
        + "\r"
        + channel(
            1,
            "131330^MDC_ECG_ELEC_POTL_II",
            "266418^MDC_DIM_MILLI_VOLT",
            ECG_HZ,
            seconds,
            t -> ecg(start + t))
        + channel(
            4,
            "150452^MDC_PULS_OXIM_PLETH",
            "262656^MDC_DIM_DIMLESS",
            PLETH_HZ,
            seconds,
            t -> pleth(start + t));
  }

  private static String channel(
      int row, String code, String unit, int rateHz, int seconds, DoubleUnaryOperator signal) {
    String counts =
        IntStream.range(0, rateHz * seconds)
            .mapToObj(
                i -> Long.toString(Math.round(1000 * signal.applyAsDouble((double) i / rateHz))))
            .collect(Collectors.joining("^"));
    String place = "1.1." + row + ".1";
    return "OBX|"
        + row
        + "|NA|"
        + code
        + "^MDC|"
        + place
        + "|"
        + counts
        + "||||||R\r"
        + "OBX|"
        + (row + 1)
        + "|NM|68320^MDC_ATTR_SAMPLE_RATE^MDC|"
        + place
        + ".1|"
        + rateHz
        + "|264640^MDC_DIM_HZ^MDC|||||R\r"
        + "OBX|"
        + (row + 2)
        + "|NM|67945^MDC_ATTR_SA_MSMT_RES^MDC|"
        + place
        + ".2|0.001|"
        + unit
        + "^MDC|||||R\r";
  }

  private String header(String type, String control, Instant at) {
    String profile =
        type.contains("R40")
            ? "IHE_PCD_ACM_001^IHE PCD^1.3.6.1.4.1.19376.1.6.1.4.1^ISO"
            : "IHE_PCD_001^IHE PCD^1.3.6.1.4.1.19376.1.6.1.1.1^ISO";
    return "MSH|^~\\&|"
        + sender()
        + "||||"
        + stamp(at)
        + "||"
        + type
        + "|"
        + control
        + "|P|2.6|||AL|NE||UNICODE UTF-8|||"
        + profile
        + "\r"
        + "PID|||"
        + patient
        + "^^^KIT^PI||"
        + name
        + "^^^^^L\r"
        + "PV1||I|"
        + unit()
        + "^^"
        + bed
        + "\r";
  }

  private static String facet(int number, String typeAndCode, String value) {
    return "OBX|"
        + number
        + "|"
        + typeAndCode
        + "^MDC|1.7.4.1."
        + number
        + "|"
        + value
        + "||||||F\r";
  }

  private String nextId() {
    return run + "-" + MESSAGES.incrementAndGet();
  }
}
