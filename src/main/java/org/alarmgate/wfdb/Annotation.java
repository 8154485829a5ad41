package org.alarmgate.wfdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import org.alarmgate.alarm.BadInputException;

/**
 * One mark of an annotation file in the MIT format.
 *
 * @param sample where it is, counted from the record's first sample
 * @param symbol as PhysioNet prints it: {@code N} normal beat, {@code V} ventricular beat, {@code
 *     +} rhythm change, {@code [} and {@code ]} start and end of flutter, and so on
 * @param note for a rhythm change the new rhythm, such as {@code (VT}; else usually empty
 */
public record Annotation(long sample, char symbol, String note) {
  /** Indexed by annotation code; a space is a code without a meaning. */
  private static final String SYMBOLS = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";

  private static final String BEATS = "NLRBAaJSVrFejnE/fQ?";
  private static final int SKIP = 59;
  private static final int AUX = 63;

  public boolean isBeat() {
    return BEATS.indexOf(symbol) >= 0;
  }

  /** A premature or escape beat that starts in the ventricles. */
  public boolean isVentricular() {
    return symbol == 'V' || symbol == 'E' || symbol == 'r';
  }

  static List<Annotation> parse(byte[] data, String place) {
    List<Annotation> marks = new ArrayList<>();
    long sample = 0;
    int at = 0;
    while (at + 2 <= data.length && word(data, at) != 0) {
      int code = word(data, at) >> 10;
      int value = word(data, at) & 0x3FF;
      at += 2;
      int extra = code == SKIP ? 4 : code == AUX ? value : 0;
      if (at + extra > data.length) {
        throw new BadInputException(place + ": is cut short in the annotation at byte " + (at - 2));
      }
      if (code == SKIP) {
        sample += (word(data, at) << 16) | word(data, at + 2);
      } else if (code == AUX && !marks.isEmpty()) {
        Annotation last = marks.remove(marks.size() - 1);
        String note = new String(data, at, value, ISO_8859_1).trim();
        marks.add(new Annotation(last.sample, last.symbol, note));
      } else if (code < SKIP) {
        sample += value;
        marks.add(new Annotation(sample, code < SYMBOLS.length() ? SYMBOLS.charAt(code) : ' ', ""));
      }
      at += extra + extra % 2;
    }
    return marks;
  }

  private static int word(byte[] data, int at) {
    return (data[at] & 0xFF) | (data[at + 1] & 0xFF) << 8;
  }
}
