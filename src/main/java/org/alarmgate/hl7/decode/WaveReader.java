package org.alarmgate.hl7.decode;

import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.WaveScale;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Numbers;
import org.alarmgate.hl7.Segment;
import org.alarmgate.hl7.SegmentBuilder;
import org.alarmgate.hl7.Times;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Units;
import org.alarmgate.signal.WaveBlock;

/** Reads one NA row and its attribute rows, as the IHE Waveform Content Module has them. */
final class WaveReader {
  /** The rows that describe a wave. Senders number them at will, so the name counts too. */
  enum Attribute {
    RATE(List.of(68320), List.of("MDC_ATTR_SAMPLE_RATE", "MDC_ATTR_SAMP_RATE")),
    PERIOD(List.of(67981), List.of("MDC_ATTR_TIME_PD_SAMP")),
    RESOLUTION(List.of(67945, 67917), List.of("MDC_ATTR_SA_MSMT_RES", "MDC_ATTR_NU_MSMT_RES")),
    ENCODING(List.of(68322), List.of("MDC_ATTR_WAV_ENCODING")),
    RANGE(List.of(68323), List.of("MDC_ATTR_DATA_RANGE")),
    /** Any event, as a number: the count that stands for it. */
    MARKER(List.of(), List.of());

    private static final List<Attribute> ALL = List.of(values());

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Integer> numbers;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> names;

    Attribute(List<Integer> numbers, List<String> names) {
      this.numbers = numbers;
      this.names = names;
    }

    static Optional<Attribute> of(Segment row) {
      Code code = row.code(3);
      Integer number = Mdc.eventNumber(code);
      if (row.text(2).equalsIgnoreCase("NM")
          && (number >> 16 == EVENT_PARTITION || code.name().startsWith("MDC_EVT_"))) {
        return Optional.of(MARKER);
      }
      for (Attribute attribute : ALL) {
        if (attribute.numbers.contains(number) || attribute.names.contains(code.name())) {
          return Optional.of(attribute);
        }
      }
      return Optional.empty();
    }
  }

  private static final int EVENT_PARTITION = 3;
  private static final int MAX_MARKERS = 64;

  /** OBR-4 of a group of numerics: "monitoring of patient" in SNOMED CT. */
  private static final String MONITORING = "182777000";

  private final Segment wave;
  private final Map<Attribute, Segment> attributes = new EnumMap<>(Attribute.class);
  private final List<Segment> markers = new ArrayList<>();

  WaveReader(Segment wave) {
    this.wave = wave;
  }

  Segment row() {
    return wave;
  }

  void describe(Attribute attribute, Segment row) {
    if (attribute != Attribute.MARKER) {
      attributes.put(attribute, row);
    } else if (markers.size() < MAX_MARKERS) {
      markers.add(row);
    }
  }

  /** Takes on the rows that were given once for all of a group's waves. */
  void inherit(WaveReader shared) {
    attributes.putAll(shared.attributes);
    markers.addAll(shared.markers);
  }

  /**
   * A few samples among a device's numerics, with no time base: of no use, but not a broken stream.
   */
  boolean isUntimed(Group group) {
    return !attributes.containsKey(Attribute.RATE)
        && !attributes.containsKey(Attribute.PERIOD)
        && group
            .request()
            .filter(obr -> obr.text(8).isEmpty() && obr.text(4).equals(MONITORING))
            .isPresent();
  }

  /** Empty when the row has no samples. */
  Optional<WaveBlock> read(Channel channel, Group group, ReadContext reading)
      throws MalformedException {
    Clock clock = reading.clock();
    Segment encoding = attributes.get(Attribute.ENCODING);
    if (encoding != null && !encoding.text(5).equals("0") && !encoding.text(5).isEmpty()) {
      throw encoding.malformed(Fault.Type.UNKNOWN_VALUE, 5, "expected encoding 0, decimal text");
    }
    short[] counts = wave.counts(5);
    double[] samples = counts.length == 0 ? Numbers.samples(wave) : new double[0];
    int length = counts.length + samples.length;
    if (length == 0) {
      return Optional.empty();
    }
    Optional<Instant> end = group.time(8, clock).map(OffsetDateTime::toInstant);
    Instant start = start(group, end, clock);
    double seconds = end.map(e -> (e.toEpochMilli() - start.toEpochMilli()) / 1e3).orElse(0.0);
    double rateHz = rateHz(length, seconds);
    // Samples that outrun their interval would seem to reach a time that they do not (S3).
    if (seconds > 0 && (length - 1) / rateHz > 1.1 * seconds + 0.5) {
      throw wave.malformed(
          Fault.Type.BAD_VALUE,
          5,
          length
              + " samples at "
              + SegmentBuilder.decimal(rateHz)
              + " Hz do not fit between OBR-7 and OBR-8");
    }
    Segment resolution = attributes.get(Attribute.RESOLUTION);
    double step = resolution == null ? 1 : Numbers.value(resolution, "the resolution");
    if (resolution != null && step == 0) {
      throw resolution.malformed(Fault.Type.BAD_VALUE, 5, "expected a resolution other than 0");
    }
    Validity validity = validity(step, reading.vocabulary().invalid());
    Optional<WaveScale> given = reading.vocabulary().scale(wave.code(3), channel);
    double scale = given.isPresent() ? given.get().step() : step * unitFactor(channel);
    double zero = given.map(WaveScale::zero).orElse(0.0);
    if (counts.length > 0 && zero == 0 && validity.acceptsAll(counts)) {
      return Optional.of(new WaveBlock(channel, start, rateHz, counts, scale));
    }
    double[] raw =
        counts.length == 0
            ? samples
            : IntStream.range(0, length).mapToDouble(i -> counts[i]).toArray();
    Arrays.setAll(raw, i -> validity.accepts(raw[i], raw[i]) ? raw[i] - zero : Double.NaN);
    return Optional.of(new WaveBlock(channel, start, rateHz, raw, scale, 0));
  }

  private Instant start(Group group, Optional<Instant> end, Clock clock) throws MalformedException {
    Optional<Instant> own = Times.read(wave, 14, clock).map(OffsetDateTime::toInstant);
    Optional<Instant> groups = group.time(7, clock).map(OffsetDateTime::toInstant);
    // A row stamped with the group's end was stamped when it was complete.
    return own.filter(time -> groups.isEmpty() || !own.equals(end))
        .or(() -> groups)
        .orElseThrow(
            () ->
                group.request().isPresent()
                    ? group
                        .request()
                        .get()
                        .malformed(Fault.Type.MISSING, 7, "expected the time of the first sample")
                    : wave.malformed(
                        Fault.Type.MISSING, 14, "expected the time of the first sample"));
  }

  private double rateHz(int count, double seconds) throws MalformedException {
    Segment rate = attributes.get(Attribute.RATE);
    Segment period = attributes.get(Attribute.PERIOD);
    double hz;
    if (rate != null) {
      hz = Numbers.value(rate, "the sample rate");
    } else if (period != null) {
      hz = unitsPerSecond(period.code(6)) / Numbers.value(period, "the sample period");
    } else if (seconds > 0) {
      hz = count / seconds;
    } else {
      throw wave.malformed(
          Fault.Type.MISSING, 5, "expected a sample rate row after the wave, or an end in OBR-8");
    }
    if (!(hz >= WaveBlock.MIN_RATE_HZ && hz <= WaveBlock.MAX_RATE_HZ)) {
      Segment blamed = rate != null ? rate : period != null ? period : wave;
      throw blamed.malformed(
          Fault.Type.BAD_VALUE, 5, "expected a sample rate from 0.1 to 10000 Hz");
    }
    return hz;
  }

  /** A period is in milliseconds unless its row says otherwise. */
  private static double unitsPerSecond(Code unit) {
    return switch (unit.id()) {
      case "264320", "s" -> 1;
      case "264339", "us" -> 1e6;
      default -> 1e3;
    };
  }

  private double unitFactor(Channel channel) throws MalformedException {
    Segment resolution = attributes.get(Attribute.RESOLUTION);
    Segment row = resolution != null && !resolution.code(6).isEmpty() ? resolution : wave;
    String expected = channel.type() == Channel.Type.ECG ? "V, mV or uV" : "mmHg, kPa or cmH2O";
    return Units.factor(channel.type(), row.code(6))
        .orElseThrow(
            () -> row.malformed(Fault.Type.UNKNOWN_VALUE, 6, "expected a unit of " + expected));
  }

  /** Samples are valid from {@code low} to {@code high}, except the {@code marks}. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  private record Validity(double low, double high, double[] marks) {
    /** Whether every value from one to another is valid. */
    boolean accepts(double from, double to) {
      boolean valid = from >= low && to <= high;
      for (double mark : marks) {
        valid &= mark < from || mark > to;
      }
      return valid;
    }

    boolean acceptsAll(short[] counts) {
      int min = Short.MAX_VALUE;
      int max = Short.MIN_VALUE;
      for (short count : counts) {
        min = Math.min(min, count);
        max = Math.max(max, count);
      }
      return accepts(min, max);
    }
  }

  private Validity validity(double step, Set<Double> invalid) throws MalformedException {
    // Where none is declared, the ends of the 16-bit range are the markers that monitors use.
    double[] marks =
        markers.isEmpty()
            ? new double[] {Short.MIN_VALUE, Short.MAX_VALUE}
            : new double[markers.size()];
    for (int i = 0; i < markers.size(); i++) {
      marks[i] = Numbers.value(markers.get(i), "the invalid marker");
    }
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    Segment range = attributes.get(Attribute.RANGE);
    // With a unit beside a resolution, the range may be in counts or not; the markers must do.
    if (range != null && (step == 1 || range.code(6).isEmpty())) {
      low = Numbers.parse(range.text(5, 1)).orElse(low);
      high = Numbers.parse(range.text(5, 2)).orElse(high);
    }
    return new Validity(
        NumericReader.isNoEvidence(wave) ? Double.POSITIVE_INFINITY : low,
        high,
        invalid.isEmpty()
            ? marks
            : DoubleStream.concat(Arrays.stream(marks), invalid.stream().mapToDouble(mark -> mark))
                .toArray());
  }
}
