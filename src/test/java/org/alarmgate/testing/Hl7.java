package org.alarmgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Waveform;

/**
 * Simulated monitor messages, written out by hand so that they owe nothing to the product's
 * writers.
 */
public record Hl7(String sender, String patient, String bed) {
  public static final Instant T0 = Instant.parse("2026-03-01T08:00:00Z");
  public static final String VT = "199832^MDC_EVT_ECG_V_TACHY^MDC";
  public static final String ASYSTOLE = "199684^MDC_EVT_ECG_ASYSTOLE^MDC";
  public static final String FIBRILLATION = "199806^MDC_EVT_ECG_V_FIB^MDC";
  public static final String BRADYCARDIA = "199694^MDC_EVT_ECG_BRADY_EXTREME^MDC";
  public static final String LEAD_OFF = "196880^MDC_EVT_LEAD_OFF^MDC";
  public static final String KEEP_ALIVE = "196614^MDC_EVT_ACTIVE^MDC";

  public static final String SPO2 = "150456^MDC_PULS_OXIM_SAT_O2^MDC";
  public static final String HEART_RATE = "147842^MDC_ECG_HEART_RATE^MDC";

  private static final AtomicLong CONTROL_IDS = new AtomicLong();

  public static Hl7 bed(String number) {
    return new Hl7("MONITOR", "MRN-" + number, "ICU^^" + number);
  }

  public Hl7 withPatient(String id) {
    return new Hl7(sender, id, bed);
  }

  public Hl7 withSender(String name) {
    return new Hl7(name, patient, bed);
  }

  /** A time in seconds from {@link #T0}. */
  public static String time(double second) {
    return DateTimeFormatter.ofPattern("uuuuMMddHHmmss.SSSZ")
        .format(T0.plusMillis(Math.round(second * 1000)).atOffset(ZoneOffset.UTC));
  }

  public String header(String type, double second) {
    return "MSH|^~\\&|"
        + sender
        + "||||"
        + time(second)
        + "||"
        + type
        + "|C"
        + CONTROL_IDS.incrementAndGet()
        + "|P|2.6|||AL|NE\r"
        + "PID|||"
        + patient
        + "^^^TEST^PI||SIMULATED^PATIENT\r"
        + "PV1||I|"
        + bed
        + "\r";
  }

  public String alarm(String event, String id, String phase, double second) {
    return alarm(event, id, phase, "PH", second);
  }

  public String alarm(String event, String id, String phase, String priority, double second) {
    boolean first = phase.startsWith("start") || phase.equals("tpoint");
    String state = phase.equals("end") || phase.equals("reset") ? "inactive" : "active";
    return header("ORU^R40^ORU_R40", second)
        + "OBR|1||"
        + (first ? id : id + "-" + phase)
        + "|196616^MDC_EVT_ALARM^MDC|||"
        + time(second)
        + (first ? "" : "|".repeat(22) + "^" + id)
        + "\r"
        + "OBX|1|ST|"
        + event
        + "|1.7.4.1.1|Alarm text||||||F|||"
        + time(second)
        + "\r"
        + "OBX|2|ST|68481^MDC_ATTR_EVENT_PHASE^MDC|1.7.4.1.3|"
        + phase
        + "||||||F\r"
        + "OBX|3|ST|68482^MDC_ATTR_ALARM_STATE^MDC|1.7.4.1.4|"
        + state
        + "||||||F\r"
        + "OBX|4|ST|68484^MDC_ATTR_ALARM_PRIORITY^MDC|1.7.4.1.6|"
        + priority
        + "||||||F\r";
  }

  /** A limit alarm: high if the value is above the limits, such as {@code 50-120}, else low. */
  public String limit(
      String parameter, double value, String limits, String phase, String priority, double second) {
    boolean high = value > Double.parseDouble(limits.substring(limits.indexOf('-') + 1));
    return alarm(
            high ? "196648^MDC_EVT_HI^MDC" : "196670^MDC_EVT_LO^MDC",
            "L" + parameter.substring(0, 6),
            phase,
            priority,
            second)
        .replace(
            "\rOBX|2|",
            "\rOBX|9|NM|" + parameter + "|1.7.4.1.2|" + value + "||" + limits + "||||F\rOBX|2|");
  }

  public String numeric(String parameter, double value, double second) {
    return header("ORU^R01^ORU_R01", second)
        + "OBR|1||N|182777000^monitoring of patient^SCT|||"
        + time(second)
        + "\rOBX|1|NM|"
        + parameter
        + "|1.1.1.1|"
        + value
        + "||||||R\r";
  }

  /** A message of lead II and pleth, with a regular rhythm of 75 a minute. */
  public String waves(double from, double to) {
    return header("ORU^R01^ORU_R01", to) + waveGroup(from, to);
  }

  /** A message of a simulated patient's lead II and pleth, whose time 0 is {@link #T0}. */
  public String waves(List<Waveform> waveforms, double from, double to) {
    Function<Channel, DoubleUnaryOperator> signal =
        channel -> {
          Waveform wave =
              waveforms.stream().filter(w -> w.channel().equals(channel)).findFirst().orElseThrow();
          double start = Duration.between(Instant.EPOCH, wave.start()).toMillis() / 1e3;
          return second ->
              1000 * wave.samples()[(int) Math.round((second - start) * wave.rateHz())];
        };
    return header("ORU^R01^ORU_R01", to)
        + waveGroup(
            from, to, signal.apply(TextbookPatient.LEAD_II), signal.apply(TextbookPatient.PLETH));
  }

  public static String waveGroup(double from, double to) {
    return waveGroup(from, to, Hl7::ecg, Hl7::pleth);
  }

  private static String waveGroup(
      double from, double to, DoubleUnaryOperator ecg, DoubleUnaryOperator pleth) {
    return "OBR|2||W|69121^MDC_OBS_WAVE_CTS^MDC|||"
        + time(from)
        + "|"
        + time(to)
        + "\r"
        + wave(
            1,
            "131330^MDC_ECG_ELEC_POTL_II^MDC",
            from,
            to,
            250,
            "0.001|266418^MDC_DIM_MILLI_VOLT^MDC",
            ecg)
        + wave(2, "150452^MDC_PULS_OXIM_PLETH^MDC", from, to, 125, "1", pleth);
  }

  public static byte[] bytes(String message) {
    return message.getBytes(UTF_8);
  }

  /** OBX-5 of the row with this code; empty when there is none. */
  public static String value(String message, String code) {
    return message
        .lines()
        .map(line -> line.split("\\|", -1))
        .filter(f -> f[0].equals("OBX") && f.length > 5 && f[3].startsWith(code + "^"))
        .map(f -> f[5])
        .findFirst()
        .orElse("");
  }

  /** A field of the first segment of a name, counted as HL7 does. */
  public static String field(String message, String segment, int number) {
    int index = segment.equals("MSH") ? number - 1 : number;
    return message
        .lines()
        .map(line -> line.split("\\|", -1))
        .filter(f -> f[0].equals(segment))
        .findFirst()
        .filter(f -> f.length > index)
        .map(f -> f[index])
        .orElse("");
  }

  private static String wave(
      int number,
      String code,
      double from,
      double to,
      int rate,
      String resolution,
      DoubleUnaryOperator counts) {
    String samples =
        IntStream.range(0, (int) Math.round((to - from) * rate))
            .mapToObj(
                i -> Long.toString(Math.round(counts.applyAsDouble(from + (double) i / rate))))
            .collect(Collectors.joining("^"));
    String place = "1.1." + number + ".1";
    return "OBX|1|NA|"
        + code
        + "|"
        + place
        + "|"
        + samples
        + "||||||R\r"
        + "OBX|2|NM|68320^MDC_ATTR_SAMPLE_RATE^MDC|"
        + place
        + ".1|"
        + rate
        + "|264640^MDC_DIM_HZ^MDC\r"
        + "OBX|3|NM|67945^MDC_ATTR_SA_MSMT_RES^MDC|"
        + place
        + ".2|"
        + resolution
        + "\r";
  }

  private static double ecg(double t) {
    return 120 * bump(t, 0.1, 0.025)
        + 1200 * bump(t, 0.25, 0.012)
        - 250 * bump(t, 0.28, 0.012)
        + 280 * bump(t, 0.52, 0.05)
        + 30 * Math.sin(t * 1.3);
  }

  private static double pleth(double t) {
    return 500 + 900 * bump(t, 0.6, 0.09) + 300 * bump(t, 0.05, 0.1) + 20 * Math.sin(t * 1.3);
  }

  private static double bump(double t, double centre, double width) {
    double offset = Math.IEEEremainder(t - centre, 0.8) / width;
    return Math.exp(-offset * offset / 2);
  }
}
