package org.alarmgate.fhir.intake;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.fhir.Element;
import org.alarmgate.fhir.MalformedException;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Units;
import org.alarmgate.signal.WaveBlock;

/** Reads one SampledData, in the form of R4 ({@code period}) or R5 ({@code interval}). */
final class SampledDataReader {
  static final int MAX_DIMENSIONS = 32;

  private SampledDataReader() {}

  static int dimensions(Element sampled) throws MalformedException {
    double count = DataTypes.decimal(sampled.get("dimensions").value());
    if (!(count >= 1 && count <= MAX_DIMENSIONS && count == Math.rint(count))) {
      throw sampled.get("dimensions").expected("a whole number from 1 to " + MAX_DIMENSIONS);
    }
    return (int) count;
  }

  /**
   * A block for each dimension; none when there are no samples.
   *
   * @param channels what each dimension is
   * @param when the Observation's time or period
   * @param valid false when the sender marks the whole as not to be trusted
   * @param ends where each channel's earlier parts in this Observation end; a further part follows
   *     on
   */
  static List<WaveBlock> read(
      Element sampled,
      List<Channel> channels,
      Element when,
      ZoneId zone,
      boolean valid,
      Map<Channel, Instant> ends)
      throws MalformedException {
    Element data = sampled.get("data");
    if (sampled.all("data").size() > 1) {
      throw data.expected("one string of samples, not a list");
    }
    int dimensions = channels.size();
    double[] points = numbers(data, dimensions, sampled.get("codeMap").exists());
    if (points.length == 0) {
      return List.of();
    }
    if (points.length % dimensions != 0) {
      throw data.expected("a multiple of " + dimensions + " values, found " + points.length);
    }
    int count = points.length / dimensions;
    Timing timing = timing(sampled, count);
    Instant start = start(data, count, timing, when, zone);
    Element origin = sampled.get("origin");
    double zero =
        DataTypes.number(origin.get("value"))
            .orElseThrow(() -> origin.get("value").expected("the value that a sample of 0 means"));
    double factor = DataTypes.number(sampled.get("factor")).orElse(1);
    if (factor == 0 || sampled.isNull("factor")) {
      throw sampled.get("factor").expected("a factor other than 0");
    }
    List<WaveBlock> blocks = new ArrayList<>();
    for (int d = 0; d < dimensions; d++) {
      Channel channel = channels.get(d);
      String units = channel.type() == Channel.Type.ECG ? "V, mV or uV" : "mm[Hg], kPa or cm[H2O]";
      double unit =
          Units.factor(channel.type(), DataTypes.unit(origin)).stream()
              // With no unit, an ECG may as well be in counts or microvolts.
              .filter(
                  known -> channel.type() != Channel.Type.ECG || !DataTypes.unit(origin).isEmpty())
              .findFirst()
              .orElseThrow(() -> origin.expected("a unit of " + units));
      double[] raw = new double[count];
      for (int i = 0; i < count; i++) {
        raw[i] = valid ? points[i * dimensions + d] : Double.NaN;
      }
      WaveBlock block =
          new WaveBlock(
              channel,
              ends.getOrDefault(channel, start),
              timing.rateHz(),
              raw,
              factor * unit,
              zero * unit);
      ends.put(channel, block.end());
      blocks.add(block);
    }
    return blocks;
  }

  /** The first sample comes {@code delayMs} after the Observation's time. */
  private record Timing(double rateHz, double delayMs) {}

  private static Timing timing(Element sampled, int count) throws MalformedException {
    Element step = sampled.first("period", "interval", "offsets");
    double unitMs = sampled.get("period").exists() ? 1 : unitMs(sampled.get("intervalUnit"));
    double first = 0;
    double interval;
    if (sampled.first("period", "interval").exists() || !step.exists()) {
      interval =
          DataTypes.number(step).orElseThrow(() -> step.expected("the time between samples"));
    } else {
      double[] offsets = numbers(step, 1, false);
      if (offsets.length != count || count < 2) {
        throw step.expected("an offset for each of two or more samples");
      }
      first = offsets[0];
      interval = (offsets[count - 1] - first) / (count - 1);
      for (int i = 0; i < count; i++) {
        if (!(Math.abs(offsets[i] - first - i * interval) <= interval / 2)) {
          throw step.expected("evenly spaced samples");
        }
      }
      if (Math.abs(first * unitMs) > Duration.ofDays(1).toMillis()) {
        throw step.expected("a first offset of at most a day");
      }
    }
    double rateHz = 1000 / (interval * unitMs);
    if (!(rateHz >= WaveBlock.MIN_RATE_HZ && rateHz <= WaveBlock.MAX_RATE_HZ)) {
      throw step.expected("from 0.1 ms to 10 s between samples");
    }
    return new Timing(rateHz, first * unitMs);
  }

  private static double unitMs(Element unit) throws MalformedException {
    return switch (unit.value()) {
      case "s" -> 1e3;
      case "ms" -> 1;
      case "us" -> 1e-3;
      case "ns" -> 1e-6;
      case "min" -> 6e4;
      default -> throw unit.expected("s, ms or us with an interval, or a period in its place");
    };
  }

  private static Instant start(Element data, int count, Timing timing, Element when, ZoneId zone)
      throws MalformedException {
    Optional<OffsetDateTime> start = DataTypes.time(DataTypes.start(when), zone);
    Optional<OffsetDateTime> end = DataTypes.time(when.get("end"), zone);
    if (start.isEmpty()) {
      throw DataTypes.start(when).expected("the time of the first sample");
    }
    Instant first = start.get().toInstant().plusNanos(Math.round(timing.delayMs() * 1e6));
    if (end.isPresent() && !end.get().isEqual(start.get())) {
      double seconds = Duration.between(first, end.get().toInstant()).toMillis() / 1e3;
      // Samples that outrun their period would seem to reach a time that they do not (S3).
      if ((count - 1) / timing.rateHz() > 1.1 * seconds + 0.5) {
        throw data.expected("samples that fit in effectivePeriod, found " + count);
      }
    }
    return first;
  }

  /** E, L and U are NaN: a sample beyond the detection limit says nothing of the wave's shape. */
  private static double[] numbers(Element list, int dimensions, boolean anyCode)
      throws MalformedException {
    String text = list.value();
    double[] numbers =
        new double[Math.min(WaveBlock.MAX_SAMPLES * dimensions, (text.length() + 1) / 2)];
    int count = 0;
    for (int from = 0, to; from < text.length(); from = to + 1) {
      to = from;
      while (to < text.length() && !isSpace(text.charAt(to))) {
        to++;
      }
      if (to == from) {
        continue;
      }
      if (count == numbers.length) {
        throw list.expected("at most " + WaveBlock.MAX_SAMPLES + " samples of a channel");
      }
      double number = number(text, from, to);
      boolean marker = to == from + 1 && "ELU".indexOf(text.charAt(from)) >= 0;
      if (Double.isNaN(number) && !marker && !anyCode) {
        throw list.expected("a decimal number, E, L or U as value " + (count + 1));
      }
      numbers[count++] = number;
    }
    return Arrays.copyOf(numbers, count);
  }

  /** A published ECG has a no-break space among its samples. */
  private static boolean isSpace(char c) {
    return c <= ' ' || c == '\u00a0';
  }

  /** Nearly every sample is a small whole number, which needs no string of its own. */
  private static double number(String text, int from, int to) {
    int first = text.charAt(from) == '-' ? from + 1 : from;
    int whole = 0;
    int at = first;
    while (at < to && at - first < 9 && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      whole = whole * 10 + (text.charAt(at++) - '0');
    }
    if (at == to && at > first) {
      return first == from ? whole : -whole;
    }
    return DataTypes.decimal(text.substring(from, to));
  }
}
