package org.alarmgate.pdf;

import java.text.Bidi;
import java.text.Normalizer;
import java.util.Optional;

/**
 * Puts a text's characters into the order and the forms in which they are drawn from left to right.
 */
final class Glyphs {
  private Glyphs() {}

  static int[] of(String text) {
    String joined = joinArabic(Normalizer.normalize(text, Normalizer.Form.NFC));
    Bidi bidi = new Bidi(joined, Bidi.DIRECTION_LEFT_TO_RIGHT);
    String[] runs = new String[bidi.getRunCount()];
    byte[] levels = new byte[runs.length];
    for (int i = 0; i < runs.length; i++) {
      levels[i] = (byte) bidi.getRunLevel(i);
      StringBuilder run =
          new StringBuilder(joined.substring(bidi.getRunStart(i), bidi.getRunLimit(i)));
      runs[i] = (levels[i] % 2 == 1 ? run.reverse() : run).toString();
    }
    Bidi.reorderVisually(levels, 0, runs, 0, runs.length);
    return String.join("", runs).codePoints().toArray();
  }

  /**
   * An Arabic letter's form depends on whether it joins its neighbours. Unicode names each form.
   */
  private static String joinArabic(String text) {
    StringBuilder joined = new StringBuilder(text);
    for (int i = 0; i < text.length(); i++) {
      boolean before = joins(text, i - 1, i);
      boolean after = joins(text, i, i + 1);
      if (before || after) {
        joined.setCharAt(
            i,
            form(text.charAt(i), before && after ? "MEDIAL" : before ? "FINAL" : "INITIAL")
                .orElse(text.charAt(i)));
      }
    }
    return joined.toString();
  }

  private static boolean joins(String text, int first, int second) {
    return first >= 0
        && second < text.length()
        && form(text.charAt(first), "INITIAL").isPresent()
        && form(text.charAt(second), "FINAL").isPresent();
  }

  private static Optional<Character> form(char letter, String position) {
    if (!Character.UnicodeBlock.ARABIC.equals(Character.UnicodeBlock.of(letter))) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          (char) Character.codePointOf(Character.getName(letter) + " " + position + " FORM"));
    } catch (IllegalArgumentException noSuchForm) {
      return Optional.empty();
    }
  }
}
