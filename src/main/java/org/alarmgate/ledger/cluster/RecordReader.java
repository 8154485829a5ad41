package org.alarmgate.ledger.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.alarm.Words;
import org.alarmgate.feed.Item;
import org.alarmgate.ledger.AlarmJson;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.WaveBlock;

/**
 * Reads what a {@link RecordWriter} wrote. Anything else gives an unchecked exception that quotes
 * nothing of it.
 */
public final class RecordReader {
  private final ByteBuffer in;

  public RecordReader(byte[] bytes) {
    in = ByteBuffer.wrap(bytes);
    int version = in.get();
    if (version < 1 || version > RecordWriter.VERSION) {
      throw new BadInputException("not written by this version of Alarmgate or an earlier one");
    }
  }

  public boolean hasMore() {
    return in.hasRemaining();
  }

  public long number() {
    return in.getLong();
  }

  public int count() {
    return in.getInt();
  }

  public boolean flag() {
    return in.get() != 0;
  }

  public byte[] blob() {
    byte[] value = new byte[length()];
    in.get(value);
    return value;
  }

  public String text() {
    return new String(blob(), UTF_8);
  }

  public UUID id() {
    return UUID.fromString(text());
  }

  public <E extends Enum<E>> E word(Class<E> type) {
    return Words.parse(type, text()).orElseThrow();
  }

  public Instant instant() {
    return Instant.ofEpochSecond(number(), count());
  }

  public Duration duration() {
    return Duration.ofMillis(number());
  }

  OptionalDouble decimal() {
    return flag() ? OptionalDouble.of(in.getDouble()) : OptionalDouble.empty();
  }

  public <T> List<T> list(Supplier<T> each) {
    List<T> values = new ArrayList<>();
    for (int left = length(); left > 0; left--) {
      values.add(each.get());
    }
    return values;
  }

  public <T> Optional<T> optional(Supplier<T> present) {
    return flag() ? Optional.of(present.get()) : Optional.empty();
  }

  /** Reads the rest of the record, and gives its added fields by their tags. */
  public Map<Integer, RecordReader> addedFields() {
    Map<Integer, RecordReader> fields = new HashMap<>();
    while (hasMore()) {
      fields.put(count(), new RecordReader(blob()));
    }
    return fields;
  }

  /** Passes over the content of an added field whose tag has just been read. */
  public void skipField() {
    var unused = blob();
  }

  public Bed bed() {
    return new Bed(text(), text(), text(), text());
  }

  public Patient patient() {
    String id = text();
    String authority = text();
    try {
      return AlarmJson.patient(
          id,
          authority,
          authority.startsWith(RecordWriter.ALL_IDENTIFIERS) ? authority.substring(1) : "");
    } catch (SQLException e) {
      throw new BadInputException("not a patient", e);
    }
  }

  public Origin origin() {
    return new Origin(text(), text(), bed(), patient());
  }

  public Alarm alarm() {
    try {
      return AlarmJson.read(text());
    } catch (SQLException e) {
      throw new BadInputException("not an alarm", e);
    }
  }

  public Measurement measurement() {
    return new Measurement(code(), decimal(), code(), decimal(), decimal());
  }

  public Assessment assessment() {
    return new Assessment(word(Verdict.class), decimal(), text(), text());
  }

  public WaveBlock block() {
    return WaveBlock.read(new Channel(Channel.Type.valueOf(text()), text()), instant(), in);
  }

  Item.Movement movement() {
    return new Item.Movement(origin(), flag(), bed());
  }

  private Code code() {
    return new Code(text(), text(), text());
  }

  /** So that a wrong one cannot exhaust the heap. */
  private int length() {
    int length = count();
    if (length < 0 || length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    return length;
  }
}
