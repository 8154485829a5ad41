package org.alarmgate.alarm;

import java.util.Locale;

/** A name in which {@code *} stands for any text. Case is ignored. */
public record Glob(String pattern) {
  public boolean matches(String name) {
    // Most names differ at once, and dialects ask this of every message.
    if (!pattern.isEmpty()
        && pattern.charAt(0) != '*'
        && !name.regionMatches(true, 0, pattern, 0, 1)) {
      return false;
    }
    String text = name.toLowerCase(Locale.ROOT);
    String[] pieces = pattern.toLowerCase(Locale.ROOT).split("\\*", -1);
    if (pieces.length == 1) {
      return text.equals(pieces[0]);
    }
    if (!text.startsWith(pieces[0])) {
      return false;
    }
    int at = pieces[0].length();
    for (int i = 1; i < pieces.length - 1; i++) {
      at = text.indexOf(pieces[i], at);
      if (at < 0) {
        return false;
      }
      at += pieces[i].length();
    }
    String last = pieces[pieces.length - 1];
    return text.length() - last.length() >= at && text.endsWith(last);
  }
}
