package org.alarmgate.ledger.cluster;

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
import org.alarmgate.alarm.PatientId;
import org.alarmgate.feed.Item;
import org.alarmgate.ledger.AlarmJson;
import org.alarmgate.signal.WaveBlock;

/**
 * Writes a record that nodes exchange or spool, for a {@link RecordReader}.
 *
 * <p>A record is a version byte, then its original fields in a fixed order, then any {@link #added}
 * fields. The original fields never change. An added field has a tag and a length, so that a node
 * which does not know it can pass over it, and two releases can run side by side.
 */
public final class RecordWriter {
  /** Marks the text of an authority that holds all of a patient's identifiers. */
  static final String ALL_IDENTIFIERS = "\0";

  /** The oldest format that can read the record. Adding a field does not raise it. */
  static final int VERSION = 1;

  private ByteBuffer out = ByteBuffer.allocate(1024).put((byte) VERSION);

  public byte[] bytes() {
    return Arrays.copyOf(out.array(), out.position());
  }

  public RecordWriter number(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  public RecordWriter count(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  public RecordWriter flag(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
    return this;
  }

  public RecordWriter blob(byte[] value) {
    count(value.length).room(value.length).put(value);
    return this;
  }

  /** An id, a word of an enum, or a time with its offset goes as its text. */
  public RecordWriter text(Object value) {
    return blob(value.toString().getBytes(UTF_8));
  }

  public RecordWriter instant(Instant time) {
    return number(time.getEpochSecond()).count(time.getNano());
  }

  public RecordWriter duration(Duration time) {
    return number(time.toMillis());
  }

  RecordWriter decimal(OptionalDouble value) {
    flag(value.isPresent());
    return value.isPresent() ? number(Double.doubleToLongBits(value.getAsDouble())) : this;
  }

  public <T> RecordWriter list(Collection<T> values, Consumer<T> each) {
    count(values.size());
    values.forEach(each);
    return this;
  }

  public <T> RecordWriter optional(Optional<T> value, Consumer<T> present) {
    flag(value.isPresent());
    value.ifPresent(present);
    return this;
  }

  /** A field that version 1 did not have. A tag is never used for anything else in its record. */
  public RecordWriter added(int tag, Consumer<RecordWriter> content) {
    RecordWriter field = new RecordWriter();
    content.accept(field);
    return count(tag).blob(field.bytes());
  }

  public RecordWriter bed(Bed bed) {
    return text(bed.unit()).text(bed.room()).text(bed.bed()).text(bed.facility());
  }

  public RecordWriter patient(Patient patient) {
    // The record has two texts for a patient. A node that knows only those finds no match for one
    // with more, and so does not score.
    boolean hasMore =
        patient.identifiers().size() > 1
            || patient.identifiers().stream()
                .anyMatch(
                    id -> !id.system().equals(new PatientId("", id.namespace(), "", "").system()));
    return text(patient.id())
        .text(hasMore ? ALL_IDENTIFIERS + AlarmJson.identifiers(patient) : patient.authority());
  }

  public RecordWriter origin(Origin origin) {
    return text(origin.sender()).text(origin.device()).bed(origin.bed()).patient(origin.patient());
  }

  public RecordWriter alarm(Alarm alarm) {
    return text(AlarmJson.write(alarm));
  }

  public RecordWriter measurement(Measurement of) {
    return code(of.code()).decimal(of.value()).code(of.unit()).decimal(of.low()).decimal(of.high());
  }

  public RecordWriter assessment(Assessment of) {
    return text(of.verdict()).decimal(of.probability()).text(of.reason()).text(of.model());
  }

  public RecordWriter block(WaveBlock block) {
    text(block.channel().type()).text(block.channel().name()).instant(block.start());
    block.writeSamples(room((int) block.sampleBytes() + WaveBlock.HEAD_BYTES));
    return this;
  }

  RecordWriter movement(Item.Movement movement) {
    return origin(movement.origin()).flag(movement.leaves()).bed(movement.from());
  }

  private RecordWriter code(Code code) {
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
