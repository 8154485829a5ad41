package org.alarmgate.alarm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;

/** Reads text as people save it: with or without a byte-order mark, with any line ends. */
public final class TextFiles {
  private TextFiles() {}

  /** The file's text with LF line ends. A file of more than {@code maxBytes} is refused. */
  public static String read(Path file, int maxBytes) {
    return decode(bytes(file, maxBytes)).replace("\r\n", "\n").replace('\r', '\n');
  }

  public static byte[] bytes(Path file, int maxBytes) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + ": is a folder, expected a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw new BadInputException(file + ": is larger than the limit of " + maxBytes + " bytes");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new BadInputException(file + ": no such file", e);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read (" + e + ")", e);
    }
  }

  /** UTF-8, UTF-16 or UTF-32; bytes that are none of these are taken as Windows-1252. */
  public static String decode(byte[] bytes) {
    String text;
    try {
      text =
          wideEncoding(bytes).orElse(UTF_8).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      text = wideEncoding(bytes).map(wide -> new String(bytes, wide)).orElseGet(() -> mixed(bytes));
    }
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** One stray byte must not garble the rest of a UTF-8 file. */
  private static String mixed(byte[] bytes) {
    Charset western = Charset.forName("windows-1252");
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (decoder.decode(in, out, true).isError()) {
      out.put(new String(new byte[] {in.get()}, western));
    }
    return out.flip().toString();
  }

  /** UTF-16 or UTF-32, told by the byte-order mark or by the zero bytes of a first ASCII letter. */
  public static Optional<Charset> wideEncoding(byte[] bytes) {
    if (bytes.length < 4) {
      return Optional.empty();
    }
    int head = ByteBuffer.wrap(bytes).getInt();
    if (head == 0xFFFE0000 || head == 0x0000FEFF) {
      return Optional.of(Charset.forName(head == 0x0000FEFF ? "UTF-32BE" : "UTF-32LE"));
    }
    if (head >>> 16 == 0xFFFE || (bytes[0] != 0 && (head & 0x00FF00FF) == 0)) {
      return Optional.of(StandardCharsets.UTF_16LE);
    }
    if (head >>> 16 == 0xFEFF || (bytes[1] != 0 && (head & 0xFF00FF00) == 0)) {
      return Optional.of(StandardCharsets.UTF_16BE);
    }
    return Optional.empty();
  }
}
