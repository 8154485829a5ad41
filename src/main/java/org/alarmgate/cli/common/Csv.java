package org.alarmgate.cli.common;

/** Cells of the CSV that commands print. */
public final class Csv {
  private Csv() {}

  /** Quoted where CSV needs it, and never taken by a spreadsheet for a formula. */
  public static String text(String text) {
    String plain = text.matches("(?s)[=+\\-@\\t\\r].*") ? "'" + text : text;
    return plain.matches("(?s).*[,;\"\\r\\n].*") ? '"' + plain.replace("\"", "\"\"") + '"' : plain;
  }
}
