package org.alarmgate.signal;

import static java.util.Objects.requireNonNull;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One block of a channel as a monitor sent it. Immutable. Whole counts are held in two bytes each,
 * which halves the memory of a bed's history and loses nothing.
 */
public final class WaveBlock {
  public static final double MIN_RATE_HZ = 0.1;
  public static final double MAX_RATE_HZ = 10_000;

  /** In one block, and in the history of one channel: five minutes at 3 kHz. */
  public static final int MAX_SAMPLES = 1_000_000;

  /** What {@link #writeSamples} writes beside the samples. */
  public static final int HEAD_BYTES = 3 * Double.BYTES + 1 + Integer.BYTES;

  private static final short MISSING = Short.MIN_VALUE;

  private final Channel channel;
  private final Instant start;
  private final double rateHz;
  private final double scale;
  private final double offset;
  private final short @Nullable [] counts;
  private final float @Nullable [] values;
  private final int length;
  private final int liveLength;

  /** Sample i is {@code offset + scale * raw[i]} in the channel's unit; NaN is invalid. */
  public WaveBlock(
      Channel channel, Instant start, double rateHz, double[] raw, double scale, double offset) {
    this(channel, start, rateHz, asCounts(raw), raw, scale, offset);
  }

  /** From counts that are all valid and above -32768. It keeps the array, which must not change. */
  public WaveBlock(Channel channel, Instant start, double rateHz, short[] counts, double scale) {
    this(channel, start, rateHz, counts, new double[0], scale, 0);
  }

  private WaveBlock(
      Channel channel,
      Instant start,
      double rateHz,
      short @Nullable [] counts,
      double[] raw,
      double scale,
      double offset) {
    this.channel = channel;
    this.start = start;
    this.rateHz = rateHz;
    this.scale = scale;
    this.offset = offset;
    this.length = counts == null ? raw.length : counts.length;
    this.counts = counts;
    this.values = counts == null ? asValues(raw, scale, offset) : null;
    int valid = length;
    while (valid > 0 && Float.isNaN(sample(valid - 1))) {
      valid--;
    }
    boolean varies = false;
    for (int i = 0; i < valid && !varies; i++) {
      varies = Math.abs(sample(i) - sample(valid - 1)) > 0;
    }
    this.liveLength = varies ? valid : 0;
  }

  /** Reads what {@link #writeSamples} wrote. */
  public static WaveBlock read(Channel channel, Instant start, ByteBuffer in) {
    double rateHz = in.getDouble();
    double scale = in.getDouble();
    double offset = in.getDouble();
    boolean whole = in.get() != 0;
    int length = in.getInt();
    if (length < 0 || length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    if (whole) {
      short[] counts = new short[length];
      in.asShortBuffer().get(counts);
      in.position(in.position() + Short.BYTES * length);
      return new WaveBlock(channel, start, rateHz, counts, new double[0], scale, offset);
    }
    double[] values = new double[length];
    Arrays.setAll(values, i -> in.getFloat());
    return new WaveBlock(channel, start, rateHz, null, values, 1, 0);
  }

  /** Writes all but the channel and the start, exactly. */
  public void writeSamples(ByteBuffer out) {
    out.putDouble(rateHz)
        .putDouble(scale)
        .putDouble(offset)
        .put((byte) (counts == null ? 0 : 1))
        .putInt(length);
    if (counts == null) {
      out.asFloatBuffer().put(requireNonNull(values));
    } else {
      out.asShortBuffer().put(counts);
    }
    out.position(out.position() + (int) sampleBytes());
  }

  public Channel channel() {
    return channel;
  }

  public Instant start() {
    return start;
  }

  public double rateHz() {
    return rateHz;
  }

  public int length() {
    return length;
  }

  public long sampleBytes() {
    return (counts == null ? 4L : 2L) * length;
  }

  /** The open end: one period after the last sample. */
  public Instant end() {
    return timeOf(length);
  }

  public Duration duration() {
    return Duration.between(start, end());
  }

  /** The open end of the last valid sample; empty when the block is all invalid or all flat. */
  public Optional<Instant> liveEnd() {
    return liveLength == 0 ? Optional.empty() : Optional.of(timeOf(liveLength));
  }

  public float sample(int index) {
    if (counts == null) {
      return requireNonNull(values)[index];
    }
    return counts[index] == MISSING ? Float.NaN : physical(counts[index], scale, offset);
  }

  /** Where {@code time} falls, in samples from the first; may lie outside the block. */
  public double positionOf(Instant time) {
    Duration since = Duration.between(start, time);
    return (since.toSeconds() + since.toNanosPart() / 1e9) * rateHz;
  }

  public Instant timeOf(long index) {
    return start.plusNanos(Math.round((double) index * 1e9 / rateHz));
  }

  private static float physical(double raw, double scale, double offset) {
    float value = (float) (offset + scale * raw);
    return Float.isFinite(value) ? value : Float.NaN;
  }

  private static short @Nullable [] asCounts(double[] raw) {
    short[] counts = new short[raw.length];
    for (int i = 0; i < raw.length; i++) {
      short count = (short) raw[i];
      if (Double.isNaN(raw[i])) {
        count = MISSING;
      } else if (count != raw[i] || count == MISSING) {
        return null;
      }
      counts[i] = count;
    }
    return counts;
  }

  private static float[] asValues(double[] raw, double scale, double offset) {
    float[] values = new float[raw.length];
    for (int i = 0; i < raw.length; i++) {
      values[i] = physical(raw[i], scale, offset);
    }
    return values;
  }
}
