package org.alarmgate.wfdb;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.BadInputException;

/**
 * A {@code .hea} file. It lists either signals, or the segments that have them.
 *
 * @param frames how many the signal files hold; 0 when the header does not say
 */
record Header(
    double rateHz, long frames, List<Line> signals, List<Segment> segments, List<String> comments) {
  static final int MAX_SIGNALS = 64;
  static final double MAX_RATE_HZ = 20_000;

  private static final double DEFAULT_RATE_HZ = 250;
  private static final double DEFAULT_GAIN = 200;
  private static final Pattern SEGMENTED = Pattern.compile(".*/([1-9]\\d{0,5})");
  private static final Pattern FORMAT =
      Pattern.compile("(\\d{1,3})(?:x(\\d{1,3}))?(?::(\\d{1,9}))?(?:\\+(\\d{1,9}))?");
  private static final Pattern GAIN = Pattern.compile("([^(/]+)(?:\\(([^)]*)\\))?(?:/(.*))?");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");

  /** One signal's line. {@code unit} is empty when the header gives none. */
  record Line(
      String file,
      SampleFormat format,
      int perFrame,
      int skew,
      int byteOffset,
      double gain,
      int baseline,
      String unit,
      String description) {}

  /** A record of its own that is one stretch of this one. A layout has no frames. */
  record Segment(String name, long frames) {
    boolean hasSignal() {
      return frames > 0 && !name.equals("~");
    }
  }

  /** {@code place} names the file in errors. */
  static Header parse(String text, String place) {
    List<String> comments = new ArrayList<>();
    List<Fields> lines = new ArrayList<>();
    int number = 0;
    for (String raw : text.lines().toList()) {
      number++;
      String line = raw.replace('\u00a0', ' ').replace('\u001a', ' ').strip();
      if (line.startsWith("#")) {
        comments.add(line.substring(1).strip());
      } else if (!line.isEmpty()) {
        lines.add(new Fields(List.of(line.split("\\s+", 9)), place + ": line " + number));
      }
    }
    if (lines.isEmpty()) {
      throw new BadInputException(place + ": is empty, expected a WFDB header");
    }
    Fields first = lines.get(0);

    int count = (int) first.whole(first.text(1), "signal count", 1, MAX_SIGNALS);
    double rate = rate(first);
    long frames =
        first.text(3).isEmpty() ? 0 : first.whole(first.text(3), "length", 0, Integer.MAX_VALUE);
    List<Fields> rest = lines.subList(1, lines.size());
    // A slash may also follow a folder's name, but a signal file has an extension.
    Matcher segmented = SEGMENTED.matcher(first.text(0));
    if (segmented.matches() && rest.stream().noneMatch(line -> line.text(0).contains("."))) {
      requireCount(first, Integer.parseInt(segmented.group(1)), "segments", rest);
      return new Header(
          rate,
          frames,
          List.of(),
          rest.stream()
              .map(
                  line ->
                      new Segment(
                          line.text(0), line.whole(line.text(1), "length", 0, Integer.MAX_VALUE)))
              .toList(),
          comments);
    }
    requireCount(first, count, "signals", rest);
    return new Header(
        rate, frames, rest.stream().map(Header::signal).toList(), List.of(), comments);
  }

  /**
   * The name of a file that a header at {@code place} refers to. It lies beside that, whatever
   * folder it was written in.
   */
  static String beside(String written, String place) {
    String name = written.replaceFirst("^.*[/\\\\]", "");
    if (written.contains("..") || written.startsWith("/") || name.matches("|.*[:\\p{C}].*")) {
      throw new BadInputException(place + ": a signal file must lie beside its header");
    }
    return name;
  }

  private static void requireCount(Fields first, int declared, String what, List<Fields> rest) {
    if (rest.size() != declared) {
      throw new BadInputException(
          first.place + ": declares " + declared + " " + what + ", but " + rest.size() + " follow");
    }
  }

  private static double rate(Fields line) {
    if (line.text(2).isEmpty()) {
      return DEFAULT_RATE_HZ;
    }
    double rate = line.decimal(line.text(2).split("/", 2)[0], "sampling rate");
    if (rate < 0.001 || rate > MAX_RATE_HZ) {
      throw line.wrong("sampling rate", line.text(2), "0.001 to 20000 Hz");
    }
    return rate;
  }

  private static Line signal(Fields line) {
    String formats = "one of 16, 24, 32, 80, 212, 508, 516 and 524";
    Matcher format = FORMAT.matcher(line.text(1));
    if (!format.matches() || group(format, 2, 1) == 0) {
      throw line.wrong("format", line.text(1), formats);
    }
    SampleFormat samples =
        SampleFormat.of(group(format, 1, 0))
            .orElseThrow(() -> line.wrong("format", line.text(1), formats));
    Matcher gain = GAIN.matcher(line.text(2).isEmpty() ? "0" : line.text(2));
    if (!gain.matches()) {
      throw line.wrong("gain", line.text(2), "a form like 200(0)/mV");
    }
    double counts = line.decimal(gain.group(1), "gain");
    String zero = gain.group(2) != null ? gain.group(2) : line.text(4);
    return new Line(
        line.text(0),
        samples,
        group(format, 2, 1),
        group(format, 3, 0),
        group(format, 4, 0),
        counts == 0 ? DEFAULT_GAIN : counts,
        zero.isEmpty()
            ? 0
            : (int) line.whole(zero, "baseline", Integer.MIN_VALUE, Integer.MAX_VALUE),
        Objects.requireNonNullElse(gain.group(3), ""),
        line.text(8));
  }

  private static int group(Matcher matcher, int group, int otherwise) {
    return matcher.group(group) == null ? otherwise : Integer.parseInt(matcher.group(group));
  }

  private record Fields(List<String> words, String place) {
    String text(int index) {
      return index < words.size() ? words.get(index) : "";
    }

    long whole(String text, String what, long min, long max) {
      if (text.matches("[-+]?[0-9]{1,18}")) {
        long value = Long.parseLong(text);
        if (value >= min && value <= max) {
          return value;
        }
      }
      throw wrong(what, text, "a whole number from " + min + " to " + max);
    }

    double decimal(String text, String what) {
      if (text.length() > 40
          || !DECIMAL.matcher(text).matches()
          || !Double.isFinite(Double.parseDouble(text))) {
        throw wrong(what, text, "a number with a decimal point");
      }
      return Double.parseDouble(text);
    }

    BadInputException wrong(String what, String found, String expected) {
      String shown = found.substring(0, Math.min(found.length(), 40)).replaceAll("\\p{C}", "?");
      return new BadInputException(
          place + ": " + what + " is '" + shown + "', expected " + expected);
    }
  }
}
