package org.alarmgate.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Helps with a mistyped key or word. */
public final class Spelling {
  private Spelling() {}

  /** Such as {@code unknown key 'mllp.prot'; did you mean 'mllp.port'?}. */
  public static String unknown(String what, String typed, Collection<String> valid) {
    return "unknown "
        + what
        + " "
        + quoted(typed)
        + "; did you mean '"
        + nearest(typed, valid)
        + "'?";
  }

  /** A user's text inside a message: short, and on one line. */
  public static String quoted(String text) {
    String line = text.length() > 60 ? text.substring(0, 60) + "..." : text;
    return "'" + line.replaceAll("\\p{Cntrl}", " ") + "'";
  }

  public static String nearest(String typed, Collection<String> valid) {
    String lower = typed.substring(0, Math.min(typed.length(), 60)).toLowerCase(Locale.ROOT);
    return valid.stream()
        .sorted()
        .min(Comparator.comparingInt(word -> distance(lower, word)))
        .orElse("");
  }

  /** Levenshtein's. */
  /** Whether a word is another, or that with a slip of the finger. */
  public static boolean isSlip(String typed, String word) {
    return Math.abs(typed.length() - word.length()) <= 2
        && distance(typed, word) <= (word.length() < 4 ? word.length() - 2 : 2);
  }

  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
