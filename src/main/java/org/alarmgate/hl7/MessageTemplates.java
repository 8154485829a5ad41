package org.alarmgate.hl7;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;

/**
 * The messages of a file that are sent as they are written, but for {@code {time}} and {@code
 * {id}}.
 */
public record MessageTemplates(List<String> messages) {
  private static final int MAX_BYTES = 64 << 10;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT);

  public static MessageTemplates read(Path file) {
    List<String> messages = new ArrayList<>();
    for (byte[] bytes : MessageFile.split(TextFiles.bytes(file, MAX_BYTES))) {
      try {
        // It is typed in an editor, so every line is a segment.
        String text =
            new String(bytes, ISO_8859_1)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .collect(Collectors.joining("\r", "", "\r"));
        var unused = Message.parse(text.getBytes(ISO_8859_1));
        messages.add(text);
      } catch (MalformedException e) {
        throw new BadInputException(
            file + ": message " + (messages.size() + 1) + ": " + e.fault(), e);
      }
    }
    if (messages.isEmpty()) {
      throw new BadInputException(file + ": is empty, expected an HL7 message");
    }
    return new MessageTemplates(List.copyOf(messages));
  }

  public List<byte[]> fill(LocalDateTime now, Supplier<String> ids) {
    return messages.stream()
        .map(
            text ->
                text.replace("{time}", TIME.format(now))
                    .replace("{id}", ids.get())
                    .getBytes(ISO_8859_1))
        .toList();
  }
}
