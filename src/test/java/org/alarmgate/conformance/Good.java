package org.alarmgate.conformance;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Conformant messages, written out from the standards. */
public final class Good {
  private static final String PATIENT =
      "PID|||MRN4711^^^CLINIC^PI||Quill^Odette^^^^^L||19610301\rPV1||I|ICU^12^A\r";

  public static final String START = alarm("M1", "start", "active", 12, "A1^MON", "");
  public static final String UPDATE = alarm("M2", "update", "active", 13, "U2^MON", "^A1&MON");
  public static final String END = alarm("M3", "end", "inactive", 14, "U3^MON", "^A1&MON");

  public static final String ANNOTATED =
      START
          + "OBX|8|ST|ALG_VERDICT^Verdict^99ALG|1.7.4.1.21|uncertain||||||R\r"
          + "OBX|9|NM|ALG_PROBABILITY^Probability^99ALG|1.7.4.1.22|0.25||||||R\r";

  public static final String NUMERICS =
      header("ORU^R01^ORU_R01", "N1", 5, "1.1")
          + PATIENT
          + """
          OBR|1||N1^MON|182777000^monitoring of patient^SCT|||20260301080005+0100\r\
          OBX|1|NM|150456^MDC_PULS_OXIM_SAT_O2^MDC|1.3.1.1|97|262688^MDC_DIM_PERCENT^MDC|90-100||||R|||20260301080004+0100\r\
          OBX|2|NM|147842^MDC_ECG_HEART_RATE^MDC|1.7.4.1||{beat}/min^^UCUM||INV|||X\r\
          NTE|1||Probe \\T\\ cable changed\r\
          """;

  public static final String ACK =
      "MSH|^~\\&|GW||MON||20260301080012+0100||ACK^R40^ACK|K1|P|2.6\rMSA|CE|M1\rERR|||207|E\r";

  public static final String STATUS =
      "MSH|^~\\&|GW||MON^0123456789ABCDEF^EUI-64||20260301080013+0100||ORA^R41^ORA_R41|S1|P|2.6|||AL|NE|||||"
          + "^^1.3.6.1.4.1.19376.1.6.1.5.1^ISO\rMSA|AA|M1\r"
          + "OBR|1||S1^GW|196616^MDC_EVT_ALARM^MDC|||20260301080013+0100"
          + "|".repeat(22)
          + "^A1&MON\rPRT|P1|AD|^Delivered^IHE_PCD_ACM\r";

  public static final String PAGE =
      """
      <?xml version="1.0"?>
      <!DOCTYPE wctp-Operation SYSTEM "wctp-dtd-v1r3.dtd">
      <wctp-Operation wctpVersion="wctp-dtd-v1r3"><wctp-SubmitRequest>
      <wctp-SubmitHeader submitTimestamp="2026-03-01T07:00:12"><wctp-Originator senderID="gw"/>
      <wctp-MessageControl messageID="P1" deliveryPriority="HIGH"/><wctp-Recipient recipientID="2001"/>
      </wctp-SubmitHeader><wctp-Payload><wctp-MCR><wctp-MessageText>V-Tach</wctp-MessageText>
      <wctp-ChoicePair><wctp-SendChoice>Accept</wctp-SendChoice></wctp-ChoicePair>
      </wctp-MCR></wctp-Payload></wctp-SubmitRequest></wctp-Operation>
      """;

  public static final String OBSERVATION =
      """
      {"resourceType": "Observation", "status": "final",
       "code": {"coding": [{"system": "urn:iso:std:iso:11073:10101", "code": "131330"}]},
       "subject": {"reference": "Patient/MRN4711"}, "effectiveDateTime": "2026-03-01T08:00:00+01:00",
       "valueSampledData": {"origin": {"value": 0}, "period": 4, "dimensions": 1, "data": "1 2 E -4.5"}}
      """;

  public static final String DEVICE_ALERT =
      """
      {"resourceType": "DeviceAlert", "status": "in-progress", "subject": {"reference": "Patient/MRN4711"},
       "code": {"coding": [{"system": "urn:iso:std:iso:11073:10101", "code": "199832"}]}}
      """;

  private Good() {}

  /** One second of lead II at 100 Hz. */
  public static String wave(int second) {
    return header("ORU^R01^ORU_R01", "W" + second, second + 1, "1.1")
        + PATIENT
        + "OBR|1||W^MON|69121^MDC_OBS_WAVE_CTS^MDC|||"
        + time(second)
        + "|"
        + time(second + 1)
        + "\rOBX|1|NA|131330^MDC_ECG_ELEC_POTL_II^MDC|1.7.6.1|"
        + "3^-4^".repeat(49)
        + "7^8||||||R\r"
        + """
        OBX|2|NM|68320^MDC_ATTR_SAMPLE_RATE^MDC|1.7.6.1.1|100|264640^MDC_DIM_HZ^MDC|||||R\r\
        OBX|3|NM|67945^MDC_ATTR_SA_MSMT_RES^MDC|1.7.6.1.2|0.01|266418^MDC_DIM_MILLI_VOLT^MDC|||||R\r\
        OBX|4|NM|68322^MDC_ATTR_WAV_ENCODING^MDC|1.7.6.1.3|0||||||R\r\
        """;
  }

  public static String waves(int from, int to) {
    return IntStream.range(from, to).mapToObj(Good::wave).collect(Collectors.joining());
  }

  public static String alarm(
      String control, String phase, String state, int second, String id, String parent) {
    return header("ORU^R40^ORU_R40", control, second, "4.1")
        + PATIENT
        + "OBR|1||"
        + id
        + "|196616^MDC_EVT_ALARM^MDC|||"
        + time(second)
        + "|".repeat(22)
        + parent
        + "\rOBX|1|ST|199832^MDC_EVT_ECG_V_TACHY^MDC|1.7.4.1.1|V-Tach||||||F|||"
        + time(second)
        + "\rOBX|2|NM|147842^MDC_ECG_HEART_RATE^MDC|1.7.4.1.2|172|264864^MDC_DIM_BEAT_PER_MIN^MDC|50-120||||F"
        + "\rOBX|3|ST|68481^MDC_ATTR_EVENT_PHASE^MDC|1.7.4.1.3|"
        + phase
        + "||||||F\rOBX|4|ST|68482^MDC_ATTR_ALARM_STATE^MDC|1.7.4.1.4|"
        + state
        + "||||||F\rOBX|5|ST|68483^MDC_ATTR_ALARM_INACTIVATION_STATE^MDC|1.7.4.1.5|enabled||||||F"
        + "\rOBX|6|ST|68484^MDC_ATTR_ALARM_PRIORITY^MDC|1.7.4.1.6|PH||||||F"
        + "\rOBX|7|ST|68485^MDC_ATTR_ALERT_TYPE^MDC|1.7.4.1.7|SP||||||F\r";
  }

  private static String header(String type, String control, int second, String profile) {
    return "MSH|^~\\&|MON^0123456789ABCDEF^EUI-64||||"
        + time(second)
        + "||"
        + type
        + "|"
        + control
        + "|P|2.6|||AL|NE|||||PCD^IHE PCD^1.3.6.1.4.1.19376.1.6.1."
        + profile
        + "^ISO\r";
  }

  private static String time(int second) {
    return String.format(Locale.ROOT, "2026030108%02d%02d+0100", second / 60, second % 60);
  }
}
