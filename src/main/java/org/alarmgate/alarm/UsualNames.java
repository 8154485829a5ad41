package org.alarmgate.alarm;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The lethal arrhythmias by their usual English names, for alarms whose codes say too little. */
public final class UsualNames {
  private static final int MAX_TEXT = 200;
  private static final String VENTRICULAR = "\\bv(ent(ricular)?)? ?";

  /** "VT" by itself only, since a ventilator means the tidal volume by it. */
  private static final Map<Kind, Pattern> NAMES =
      Map.of(
          Kind.ASYSTOLE,
              Pattern.compile(
                  "\\basys(tol\\w*)?\\b|"
                      + VENTRICULAR
                      + "stand(still)?\\b|cardiac (arrest|standstill)"),
          Kind.VENTRICULAR_FIBRILLATION,
              Pattern.compile(
                  VENTRICULAR
                      + "(fib|flut)|^(pulseless |coarse |fine )?(vf( ?vt)?|vt vf)( alarm)?$"),
          Kind.VENTRICULAR_TACHYCARDIA,
              Pattern.compile(
                  VENTRICULAR + "tac|torsade|^(sustained |pulseless |\\w+morphic )?vt( alarm)?$"),
          Kind.EXTREME_BRADYCARDIA,
              Pattern.compile("\\b(x|ext|extreme|severe) ?brady|brady\\w* extreme"),
          Kind.EXTREME_TACHYCARDIA,
              Pattern.compile("\\b(x|ext|extreme|severe) ?tachy|tachy\\w* extreme"));

  /** A short run, or an alarm that is switched off. */
  private static final Pattern OTHERWISE =
      Pattern.compile("\\bnon ?sus|\\bns\\b|\\b(off|disabled|suspended)\\b|^no\\b");

  private UsualNames() {}

  /** The gravest that a text or a reference name tells of. */
  public static Optional<Kind> kind(String text) {
    String words =
        text.substring(0, Math.min(text.length(), MAX_TEXT))
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^\\p{L}\\d]+", " ")
            .strip();
    return OTHERWISE.matcher(words).find()
        ? Optional.empty()
        : NAMES.entrySet().stream()
            .filter(name -> name.getValue().matcher(words).find())
            .map(Map.Entry::getKey)
            .max(Kind.BY_GRAVITY);
  }
}
