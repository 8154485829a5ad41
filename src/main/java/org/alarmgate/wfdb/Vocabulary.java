package org.alarmgate.wfdb;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Words;
import org.alarmgate.signal.Channel;

/** What the names, units and comments in WFDB headers mean. */
final class Vocabulary {
  private static final Pattern LEAD =
      Pattern.compile("(?:ECG|EKG)?(?:LEAD)?(?:ML)?(I{1,3}|AV[RLF]|V[1-6]?|MCL[1-6]?)");
  private static final Map<String, Double> TO_MILLIVOLTS =
      Map.of("", 1.0, "mv", 1.0, "uv", 1e-3, "\u00b5v", 1e-3, "\u03bcv", 1e-3, "v", 1e3);
  private static final Map<String, Double> TO_MMHG =
      Map.of("", 1.0, "mmhg", 1.0, "kpa", 7.50062, "cmh2o", 0.735559);
  private static final Map<String, Kind> KINDS =
      Map.of(
          "bradycardia", Kind.EXTREME_BRADYCARDIA,
          "tachycardia", Kind.EXTREME_TACHYCARDIA,
          "ventricular-flutter-fib", Kind.VENTRICULAR_FIBRILLATION);

  private Vocabulary() {}

  static Channel channel(String description) {
    String word = description.toUpperCase(Locale.ROOT).replaceAll("[\\s_,-]", "");
    Matcher lead = LEAD.matcher(word);
    if (lead.matches()) {
      return new Channel(Channel.Type.ECG, lead.group(1).replace("AV", "aV"));
    }
    if (word.matches("(ECG|EKG)\\d*")) {
      return new Channel(Channel.Type.ECG, "ECG");
    }
    return switch (word) {
      case "ABP", "ART" -> new Channel(Channel.Type.ABP, word);
      case "ART1", "ART2", "AOBP", "FAP", "UAP" -> new Channel(Channel.Type.ABP, "ART");
      case "PLETH", "PPG", "PLETHL", "PLETHR" -> new Channel(Channel.Type.PLETH, "PLETH");
      case "RESP" -> new Channel(Channel.Type.RESP, word);
      case "ICP" -> new Channel(Channel.Type.ICP, word);
      default -> new Channel(Channel.Type.OTHER, description.isEmpty() ? "signal" : description);
    };
  }

  /** The factor from a header's unit to the channel's; empty if the unit does not fit the type. */
  static Optional<Double> factor(Channel.Type type, String unit) {
    String word = unit.toLowerCase(Locale.ROOT);
    return switch (type) {
      case ECG -> Optional.ofNullable(TO_MILLIVOLTS.get(word));
      case ABP, ICP -> Optional.ofNullable(TO_MMHG.get(word));
      case PLETH, RESP, OTHER -> Optional.of(1.0);
    };
  }

  static Optional<Kind> kind(String comment) {
    String word = word(comment);
    return Optional.ofNullable(KINDS.get(word)).or(() -> Words.parse(Kind.class, word));
  }

  static Optional<Boolean> label(String comment) {
    return switch (word(comment)) {
      case "true-alarm" -> Optional.of(true);
      case "false-alarm" -> Optional.of(false);
      default -> Optional.empty();
    };
  }

  private static String word(String comment) {
    return comment
        .toLowerCase(Locale.ROOT)
        .replaceAll("^[#\\s\"]+|[.,;\\s\"]+$", "")
        .replaceAll("[\\s_/]+", "-");
  }
}
