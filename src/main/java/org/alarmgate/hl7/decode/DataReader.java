package org.alarmgate.hl7.decode;

import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Motions;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Segment;
import org.alarmgate.hl7.Times;
import org.alarmgate.signal.Channel;

/** Reads the waveforms and numerics of one group. A bad row costs only itself. */
public final class DataReader {
  private final Group group;
  private final ReadContext reading;
  private final List<Item> items;
  private final Consumer<Fault> faults;

  private DataReader(Group group, ReadContext reading, List<Item> items, Consumer<Fault> faults) {
    this.group = group;
    this.reading = reading;
    this.items = items;
    this.faults = faults;
  }

  static List<Item> read(Group group, ReadContext reading, Consumer<Fault> faults) {
    List<Item> items = new ArrayList<>();
    new DataReader(group, reading, items, faults).read();
    return items;
  }

  private void read() {
    List<WaveReader> waves = new ArrayList<>();
    Map<String, WaveReader> byPlace = new HashMap<>();
    Map<String, Segment> timedAncestors = new HashMap<>();
    WaveReader shared = new WaveReader(group.last());
    for (Segment row : group.rows()) {
      String type = row.text(2).toUpperCase(Locale.ROOT);
      if (type.equals("NA")) {
        WaveReader wave = new WaveReader(row);
        wave.inherit(shared);
        waves.add(wave);
        byPlace.put(row.text(4), wave);
        continue;
      }
      Optional<WaveReader.Attribute> attribute = WaveReader.Attribute.of(row);
      if (attribute.isPresent()) {
        // OBX-4 says whose attribute it is; failing that, it is the nearest wave's.
        WaveReader nearest = waves.isEmpty() ? shared : waves.get(waves.size() - 1);
        String parent = parent(row.text(4));
        (parent.isEmpty() ? nearest : byPlace.getOrDefault(parent, nearest))
            .describe(attribute.get(), row);
      } else if (type.equals("NM") && !row.text(3, 2).startsWith("MDC_ATTR_")) {
        numeric(row, timedAncestors);
      } else if (!row.text(14).isEmpty()) {
        timedAncestors.put(withoutZeros(row.text(4)), row);
      }
    }
    Map<Channel, Integer> seen = new HashMap<>();
    waves.forEach(wave -> wave(wave, seen));
  }

  private void wave(WaveReader wave, Map<Channel, Integer> seen) {
    Code code = wave.row().code(3);
    Channel channel =
        reading
            .vocabulary()
            .channel(code, List.of(wave.row().text(4), wave.row().text(21)), wave.row().raw(20));
    if (wave.isUntimed(group)) {
      items.add(
          new Item.Unmapped(
              group.origin(), "channel", Group.written(code) + " with no sample rate"));
      return;
    }
    if (channel.type() == Channel.Type.OTHER
        && !reading.vocabulary().channels().containsValue(channel)) {
      items.add(
          new Item.Unmapped(
              group.origin(), "channel", Group.written(code) + " at " + wave.row().text(4)));
    }
    // A code can occur twice: two arterial lines, or one lead from two modules.
    int occurrence = seen.merge(channel, 1, Integer::sum);
    if (occurrence > 1) {
      channel = new Channel(channel.type(), channel.name() + "#" + occurrence);
    }
    try {
      wave.read(channel, group, reading)
          .ifPresent(block -> items.add(new Item.Wave(group.origin(), block)));
    } catch (MalformedException e) {
      faults.accept(e.fault());
    }
  }

  private void numeric(Segment row, Map<String, Segment> timedAncestors) {
    try {
      Segment timed = row.text(14).isEmpty() ? null : row;
      String place = row.text(4);
      for (int level = 0; timed == null && level < 3; level++) {
        place = parent(place);
        timed = timedAncestors.get(place);
      }
      Optional<OffsetDateTime> time =
          timed == null ? group.time(7, reading.clock()) : Times.read(timed, 14, reading.clock());
      Measurement measurement = reading.vocabulary().numeric(NumericReader.strict(row));
      items.add(new Item.Numeric(group.origin(), measurement, time));
      if (Mdc.number(measurement.code()) == 0
          && !Motions.isMotion(measurement.code())
          && !measurement.code().system().equalsIgnoreCase("MDC")) {
        items.add(new Item.Unmapped(group.origin(), "numeric", Group.written(measurement.code())));
      }
    } catch (MalformedException e) {
      faults.accept(e.fault());
    }
  }

  public static String parent(String place) {
    return place.substring(0, Math.max(0, place.lastIndexOf('.')));
  }

  /** {@code 1.7.0.0} is the row of branch {@code 1.7}. */
  private static String withoutZeros(String place) {
    int end = place.length();
    while (place.startsWith(".0", end - 2)) {
      end -= 2;
    }
    return place.substring(0, end);
  }
}
