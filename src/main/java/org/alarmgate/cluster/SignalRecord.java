package org.alarmgate.cluster;

import java.time.OffsetDateTime;
import java.util.UUID;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.Item;
import org.alarmgate.ledger.cluster.RecordReader;
import org.alarmgate.ledger.cluster.RecordWriter;

/**
 * One record of a cluster's signal topic: what one message said of one bed, in its order. Each item
 * begins with its type, and any type after these five is written as an added field.
 */
final class SignalRecord {
  private static final int WAVE = 1;
  private static final int NUMERIC = 2;
  private static final int KEEP_ALIVE = 3;
  private static final int MARKER = 4;
  private static final int PATIENT_CHANGE = 5;

  /** Is told what a record holds. */
  interface Reader {
    void signal(Item item, boolean isHl7);

    void keepAlive(Item.KeepAlive keepAlive);

    /** An envelope was published at this point of its bed's signal. */
    void marker(UUID envelope, Origin origin);

    /** The bed's patient is now this one, or nobody (S8). */
    void patientChanged(Bed bed, Patient patient);
  }

  private final RecordWriter out = new RecordWriter();

  static void read(byte[] record, Reader reader) {
    RecordReader in = new RecordReader(record);
    while (in.hasMore()) {
      switch (in.count()) {
        case WAVE -> reader.signal(new Item.Wave(in.origin(), in.block()), in.flag());
        case NUMERIC ->
            reader.signal(
                new Item.Numeric(
                    in.origin(),
                    in.measurement(),
                    in.optional(() -> OffsetDateTime.parse(in.text()))),
                true);
        case KEEP_ALIVE -> reader.keepAlive(new Item.KeepAlive(in.origin(), in.flag()));
        case MARKER -> reader.marker(in.id(), in.origin());
        case PATIENT_CHANGE -> reader.patientChanged(in.bed(), in.patient());
        default -> in.skipField();
      }
    }
  }

  SignalRecord signal(Item item, boolean isHl7) {
    if (item instanceof Item.Wave wave) {
      out.count(WAVE).origin(wave.origin()).block(wave.block()).flag(isHl7);
    } else if (item instanceof Item.Numeric numeric) {
      out.count(NUMERIC)
          .origin(numeric.origin())
          .measurement(numeric.measurement())
          .optional(numeric.time(), out::text);
    }
    return this;
  }

  SignalRecord keepAlive(Item.KeepAlive keepAlive) {
    out.count(KEEP_ALIVE).origin(keepAlive.origin()).flag(keepAlive.stopping());
    return this;
  }

  SignalRecord marker(UUID envelope, Origin origin) {
    out.count(MARKER).text(envelope).origin(origin);
    return this;
  }

  SignalRecord patientChanged(Bed bed, Patient patient) {
    out.count(PATIENT_CHANGE).bed(bed).patient(patient);
    return this;
  }

  byte[] bytes() {
    return out.bytes();
  }
}
