package org.alarmgate.hl7;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.regex.Pattern;
import org.alarmgate.alarm.TextFiles;

/** Cuts a capture or a saved file into its messages, framed or not. */
public final class MessageFile {
  private static final Pattern BOUNDARY =
      Pattern.compile(
          "\\x1C|\\x0B(?=MSH)|(?<=[\\r\\n])[ \\t]{0,80}(?:\\xEF\\xBB\\xBF)?(?=MSH[^\\w\\s])");
  private static final Pattern ENVELOPE = Pattern.compile("(?m)^(?:FHS|BHS|BTS|FTS)[^\\w\\s].*");

  private MessageFile() {}

  public static List<byte[]> split(byte[] file) {
    byte[] narrow =
        TextFiles.wideEncoding(file).isPresent() ? TextFiles.decode(file).getBytes(UTF_8) : file;
    // Latin-1 maps each byte to one character and back, whatever the real character set is.
    String text = new String(narrow, ISO_8859_1).replaceFirst("^\\xEF\\xBB\\xBF", "");
    return BOUNDARY
        .splitAsStream(text)
        .map(part -> ENVELOPE.matcher(part).replaceAll(""))
        .filter(part -> !part.trim().isEmpty())
        .map(part -> part.getBytes(ISO_8859_1))
        .toList();
  }
}
