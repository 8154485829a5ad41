package org.alarmgate.hl7;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Optional;

/** MSH-18 (HL7 table 0211), and the names that senders use instead. */
final class CharacterSets {
  private CharacterSets() {}

  /** Empty for ASCII too: senders that say so, or say nothing, still write names with accents. */
  static Optional<Charset> named(String msh18) {
    String name = msh18.toUpperCase(Locale.ROOT).replace('_', '-');
    String javaName =
        switch (name) {
          case "UNICODE UTF-8", "UNICODE", "UTF-8", "UTF8" -> "UTF-8";
          case "GB 18030-2000", "GB18030", "GBK" -> "GB18030";
          case "BIG-5" -> "Big5";
          case "KS X 1001" -> "EUC-KR";
          case "WINDOWS-1252", "CP1252" -> "windows-1252";
          default ->
              name.isEmpty() || !name.matches("(ISO-)?8859[/-]\\d{1,2}")
                  ? ""
                  : "ISO-8859-" + name.substring(name.indexOf("8859") + 5);
        };
    return !javaName.isEmpty() && Charset.isSupported(javaName)
        ? Optional.of(Charset.forName(javaName))
        : Optional.empty();
  }

  /** UTF-8 where the bytes are valid as such, else Latin-1, in which every byte is a character. */
  static Charset guess(byte[] bytes) {
    for (int i = ByteScan.nearNonAscii(bytes); i < bytes.length; i++) {
      if (bytes[i] < 0) {
        try {
          UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, i, bytes.length - i));
          return UTF_8;
        } catch (CharacterCodingException e) {
          return ISO_8859_1;
        }
      }
    }
    return UTF_8;
  }
}
