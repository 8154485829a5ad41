package org.alarmgate.gateway;

import java.time.OffsetDateTime;
import java.util.UUID;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.Histories;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Motions;
import org.alarmgate.ledger.Packer;
import org.alarmgate.ledger.Unpacker;

/** One record of a cluster's signal topic: what one message said of one bed, in its order. */
final class Signals {
  private static final int WAVE = 1;
  private static final int NUMERIC = 2;
  private static final int KEEP_ALIVE = 3;
  private static final int MARKER = 4;
  private static final int TURNOVER = 5;

  /** Is told what a record holds. */
  interface Reader {
    void signal(Item item, boolean isHl7);

    void keepAlive(Item.KeepAlive keepAlive);

    /** A letter was posted at this point of its bed's signal. */
    void marker(UUID letter, Origin origin);

    /** The bed's patient is now this one, or nobody (S8). */
    void turnOver(Bed bed, Patient patient);
  }

  private final Packer out = new Packer();

  /**
   * Adds a wave or a numeric to the histories. Only FHIR can link signal to an alarm without a bed.
   */
  static void keep(Histories histories, Item item, boolean isHl7, long nanos) {
    if (item instanceof Item.Wave wave) {
      if (isHl7) {
        histories.add(wave, nanos);
      } else {
        histories.addUnplaced(wave, nanos);
      }
    } else if (item instanceof Item.Numeric numeric) {
      if (Motions.isMotion(numeric.measurement().code())) {
        histories.motions().add(numeric, nanos);
      } else {
        histories.add(numeric, nanos);
      }
    }
  }

  static void read(byte[] record, Reader reader) {
    Unpacker in = new Unpacker(record);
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
        case TURNOVER -> reader.turnOver(in.bed(), in.patient());
        default -> throw new BadInputException("not signal that this version of Alarmgate knows");
      }
    }
  }

  Signals signal(Item item, boolean isHl7) {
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

  Signals keepAlive(Item.KeepAlive keepAlive) {
    out.count(KEEP_ALIVE).origin(keepAlive.origin()).flag(keepAlive.stopping());
    return this;
  }

  Signals marker(UUID letter, Origin origin) {
    out.count(MARKER).text(letter).origin(origin);
    return this;
  }

  Signals turnOver(Bed bed, Patient patient) {
    out.count(TURNOVER).bed(bed).patient(patient);
    return this;
  }

  byte[] bytes() {
    return out.bytes();
  }
}
