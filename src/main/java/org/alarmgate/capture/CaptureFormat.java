package org.alarmgate.capture;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.BadInputException;

/**
 * A capture file: a first line with its version, and then for each message a line {@code # TIME
 * ADDRESS ROUTE LENGTH}, its bytes, and a line feed.
 */
public final class CaptureFormat {
  public static final String EXTENSION = ".capture";

  private static final String NAME = "#alarmgate-capture ";
  static final byte[] FIRST_LINE = (NAME + "1\n").getBytes(US_ASCII);

  private static final int MAX_MESSAGE_BYTES = 64 << 20;
  private static final int MAX_LINE = 400;
  private static final Pattern LINE = Pattern.compile("# (\\S+) (\\S+) (\\S+) (\\d{1,9})");

  private CaptureFormat() {}

  public static boolean isCapture(byte[] start) {
    return new String(start, 0, Math.min(start.length, NAME.length()), US_ASCII).equals(NAME);
  }

  static byte[] write(CapturedMessage message) {
    byte[] line =
        ("# "
                + message.at()
                + " "
                + word(message.address())
                + " "
                + word(message.route())
                + " "
                + message.bytes().length
                + "\n")
            .getBytes(US_ASCII);
    return ByteBuffer.allocate(line.length + message.bytes().length + 1)
        .put(line)
        .put(message.bytes())
        .put((byte) '\n')
        .array();
  }

  /** A route's id as a file has it. */
  public static String word(String text) {
    return text.isEmpty()
        ? "-"
        : text.substring(0, Math.min(text.length(), 100)).replaceAll("[^!-~]", "_");
  }

  /** Reads one file, a message at a time. The caller closes the stream. */
  public static final class Reader {
    private final InputStream in;
    private final String name;
    private long count;

    public Reader(InputStream in, String name) throws IOException {
      this.in = in;
      this.name = name;
      if (!Arrays.equals(in.readNBytes(FIRST_LINE.length), FIRST_LINE)) {
        throw new BadInputException(
            name
                + ": is no capture of format 1; it is from a newer Alarmgate, or its line ends were changed");
      }
    }

    /**
     * Empty at the end. The last message of a file that is still being written may be cut short,
     * and is left out.
     */
    public Optional<CapturedMessage> next() throws IOException {
      count++;
      StringBuilder text = new StringBuilder();
      for (int next = in.read(); next != '\n' && text.length() < MAX_LINE; next = in.read()) {
        if (next < 0) {
          return Optional.empty();
        }
        text.append((char) next);
      }
      Matcher line = LINE.matcher(text);
      if (!line.matches() || Integer.parseInt(line.group(4)) > MAX_MESSAGE_BYTES) {
        throw damaged();
      }
      byte[] bytes = in.readNBytes(Integer.parseInt(line.group(4)));
      int end = in.read();
      if (end >= 0 && end != '\n') {
        throw damaged();
      }
      try {
        Instant at = OffsetDateTime.parse(line.group(1)).toInstant();
        if (!line.group(1).matches("\\d{4}-.*")) {
          throw damaged();
        }
        return end < 0
            ? Optional.empty()
            : Optional.of(
                new CapturedMessage(
                    at,
                    line.group(2).replaceFirst("^-$", ""),
                    line.group(3).replaceFirst("^-$", ""),
                    bytes));
      } catch (DateTimeException e) {
        throw damaged();
      }
    }

    private BadInputException damaged() {
      return new BadInputException(
          name
              + ": message "
              + count
              + ": expected the line '# TIME ADDRESS ROUTE LENGTH', and then that many bytes");
    }
  }
}
