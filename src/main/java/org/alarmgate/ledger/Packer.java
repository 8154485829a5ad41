package org.alarmgate.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.Item;
import org.alarmgate.signal.WaveBlock;

/**
 * Writes the values that nodes exchange and spool, for an {@link Unpacker} to read in the same
 * order.
 */
public final class Packer {
  /** The first byte. A node reads every version up to its own. */
  static final int VERSION = 1;

  private ByteBuffer out = ByteBuffer.allocate(1024).put((byte) VERSION);

  public byte[] bytes() {
    return Arrays.copyOf(out.array(), out.position());
  }

  public Packer number(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  public Packer count(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  public Packer flag(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
    return this;
  }

  public Packer blob(byte[] value) {
    count(value.length).room(value.length).put(value);
    return this;
  }

  /** An id, a word of an enum, or a time with its offset goes as its text. */
  public Packer text(Object value) {
    return blob(value.toString().getBytes(UTF_8));
  }

  public Packer instant(Instant time) {
    return number(time.getEpochSecond()).count(time.getNano());
  }

  public Packer duration(Duration time) {
    return number(time.toMillis());
  }

  public Packer decimal(OptionalDouble value) {
    flag(value.isPresent());
    return value.isPresent() ? number(Double.doubleToLongBits(value.getAsDouble())) : this;
  }

  public <T> Packer list(Collection<T> values, Consumer<T> each) {
    count(values.size());
    values.forEach(each);
    return this;
  }

  public <T> Packer optional(Optional<T> value, Consumer<T> present) {
    flag(value.isPresent());
    value.ifPresent(present);
    return this;
  }

  public Packer bed(Bed bed) {
    return text(bed.unit()).text(bed.room()).text(bed.bed()).text(bed.facility());
  }

  public Packer patient(Patient patient) {
    return text(patient.id()).text(patient.authority());
  }

  public Packer origin(Origin origin) {
    return text(origin.sender()).text(origin.device()).bed(origin.bed()).patient(origin.patient());
  }

  public Packer alarm(Alarm alarm) {
    return text(AlarmJson.write(alarm));
  }

  public Packer measurement(Measurement of) {
    return code(of.code()).decimal(of.value()).code(of.unit()).decimal(of.low()).decimal(of.high());
  }

  public Packer assessment(Assessment of) {
    return text(of.verdict()).decimal(of.probability()).text(of.reason()).text(of.model());
  }

  public Packer block(WaveBlock block) {
    text(block.channel().type()).text(block.channel().name()).instant(block.start());
    block.writeSamples(room((int) block.sampleBytes() + WaveBlock.HEAD_BYTES));
    return this;
  }

  Packer movement(Item.Movement movement) {
    return origin(movement.origin()).flag(movement.leaves()).bed(movement.from());
  }

  private Packer code(Code code) {
    return text(code.id()).text(code.name()).text(code.system());
  }

  private ByteBuffer room(int bytes) {
    if (out.remaining() < bytes) {
      out =
          ByteBuffer.allocate(Math.max(2 * out.capacity(), out.position() + bytes)).put(out.flip());
    }
    return out;
  }
}
