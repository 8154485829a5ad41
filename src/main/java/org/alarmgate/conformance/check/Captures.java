package org.alarmgate.conformance.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.alarm.TextFiles;

/** Finds and opens captured files as people save them. */
final class Captures {
  private static final int UTF_8_MARK_BYTES = 3;

  private Captures() {}

  /** The files in and below a folder but for hidden ones, with 2.hl7 before 10.hl7. */
  static List<Path> in(Path folder) throws IOException {
    // The closing dot makes the walk enter a folder that is given as a link.
    try (Stream<Path> files = Files.walk(folder.resolve("."))) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> folder.resolve(".").relativize(file))
          .filter(file -> !file.toString().matches("(?s)(.*[/\\\\])?\\..*"))
          .sorted(Comparator.comparing(Captures::padded))
          .map(folder::resolve)
          .toList();
    }
  }

  /** The file's bytes with no byte-order mark, and as UTF-8 if it is in UTF-16 or UTF-32. */
  static InputStream open(Path file) throws IOException {
    InputStream raw = Files.newInputStream(file);
    try {
      InputStream in = buffered(raw);
      Optional<Charset> wide = TextFiles.wideEncoding(peek(in, 4));
      if (wide.isPresent()) {
        in = buffered(new AsUtf8(new InputStreamReader(in, wide.get())));
      }
      if (new String(peek(in, UTF_8_MARK_BYTES), UTF_8).equals("\uFEFF")) {
        in.readNBytes(UTF_8_MARK_BYTES);
      }
      return in;
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  /** A file's stream seeks to learn what is available, which a pipe does not allow. */
  private static InputStream buffered(InputStream in) {
    return new BufferedInputStream(
        new FilterInputStream(in) {
          @Override
          public int available() {
            return 0;
          }
        });
  }

  private static byte[] peek(InputStream in, int count) throws IOException {
    in.mark(count);
    byte[] head = in.readNBytes(count);
    in.reset();
    return head;
  }

  private static String padded(Path file) {
    return Pattern.compile("\\d{1,20}")
        .matcher(file.toString())
        .replaceAll(number -> "0".repeat(20 - number.group().length()) + number.group());
  }

  private static final class AsUtf8 extends InputStream {
    private final Reader reader;
    private final char[] chars = new char[8192];
    private ByteBuffer bytes = ByteBuffer.allocate(0);

    AsUtf8(Reader reader) {
      this.reader = reader;
    }

    @Override
    public int read() throws IOException {
      return fill() ? bytes.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (!fill()) {
        return -1;
      }
      int count = Math.min(length, bytes.remaining());
      bytes.get(into, offset, count);
      return count;
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }

    private boolean fill() throws IOException {
      if (!bytes.hasRemaining()) {
        int count = Math.max(0, reader.read(chars, 0, chars.length - 1));
        if (count > 0 && Character.isHighSurrogate(chars[count - 1])) {
          count += Math.max(0, reader.read(chars, count, 1));
        }
        bytes = ByteBuffer.wrap(new String(chars, 0, count).getBytes(UTF_8));
      }
      return bytes.hasRemaining();
    }
  }
}
