package org.alarmgate.conformance;

import java.util.Locale;

/** Makes other people's text safe for a terminal and legal in XML. */
public final class Printable {
  private static final int MAX_CHARACTERS = 500;

  private Printable() {}

  /** Control, formatting and unassigned characters are spelt out, and a long text is cut. */
  public static String of(String text) {
    StringBuilder out = new StringBuilder();
    int at = 0;
    while (at < text.length() && out.length() < MAX_CHARACTERS) {
      int c = text.codePointAt(at);
      at += Character.charCount(c);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.SURROGATE,
            Character.UNASSIGNED,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            out.append(String.format(Locale.ROOT, c < 256 ? "<0x%02X>" : "<U+%04X>", c));
        default -> out.append(c == 0xA0 ? "<no-break space>" : Character.toString(c));
      }
    }
    return at < text.length() ? out + "..." : out.toString();
  }
}
