package org.alarmgate.hl7;

import java.nio.charset.Charset;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The five characters that a message declares in MSH-1 and MSH-2, and escaping under them. */
public record Delimiters(char field, char component, char repeat, char escape, char subcomponent) {
  public static final Delimiters STANDARD = new Delimiters('|', '^', '~', '\\', '&');

  /** Makes any text safe inside one subcomponent. Control characters become hex escapes. */
  public String escape(String text) {
    StringBuilder out = new StringBuilder(text.length());
    String special = inOrder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int which = special.indexOf(c);
      if (which >= 0) {
        out.append(escape).append("FSRET".charAt(which)).append(escape);
      } else if (c < ' ' || c == 0x7F) {
        out.append(escape).append(String.format("X%02X", (int) c)).append(escape);
      } else {
        out.append(c);
      }
    }
    return out.toString();
  }

  /** Undoes the escapes of HL7 v2.6 section 2.7. One that is unknown or unclosed stays as it is. */
  String unescape(String text, Charset charset) {
    if (text.indexOf(escape) < 0) {
      return text;
    }
    StringBuilder out = new StringBuilder(text.length());
    int from = 0;
    while (true) {
      int open = text.indexOf(escape, from);
      int close = open < 0 ? -1 : text.indexOf(escape, open + 1);
      if (close < 0) {
        return out.append(text, from, text.length()).toString();
      }
      String meaning = meaning(text.substring(open + 1, close), charset);
      if (meaning == null) {
        out.append(text, from, close);
        from = close;
      } else {
        out.append(text, from, open).append(meaning);
        from = close + 1;
      }
    }
  }

  private @Nullable String meaning(String name, Charset charset) {
    int which = name.length() == 1 ? "FSRET".indexOf(name.charAt(0)) : -1;
    if (which >= 0) {
      return inOrder().substring(which, which + 1);
    }
    if (name.startsWith("X")
        && name.length() % 2 == 1
        && name.chars().skip(1).allMatch(HexFormat::isHexDigit)) {
      return new String(HexFormat.of().parseHex(name, 1, name.length()), charset);
    }
    return switch (name) {
      case ".br" -> "\n";
      case "H", "N" -> "";
      default -> null;
    };
  }

  private String inOrder() {
    return new String(new char[] {field, component, repeat, escape, subcomponent});
  }
}
