package org.alarmgate.cli.common;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.simulator.Stay;
import org.alarmgate.wfdb.LabelTables;
import org.alarmgate.wfdb.RecordFile;
import org.alarmgate.wfdb.Recording;

/** WFDB records as patients: one bed and one patient for each, named after the record. */
public final class RecordedStays {
  /** A record under a name that no other record of the run has. */
  public record Named(String name, RecordFile file) {}

  /**
   * Issues the patients' ids. Unless it is given, it differs from run to run, so that a gateway
   * takes a second playing for a new patient and does not mix its signal with the first's (S8).
   */
  private final String authority;

  private final List<Named> records = new ArrayList<>();
  private final LabelTables tables = new LabelTables(Optional.empty());
  private final Optional<Kind> kind;
  private final Duration at;
  private final Optional<Duration> lasts;

  RecordedStays(
      List<Path> paths,
      Optional<Kind> kind,
      Duration at,
      Optional<Duration> lasts,
      Optional<String> authority) {
    this.authority =
        authority.orElseGet(() -> "REPLAY-" + UUID.randomUUID().toString().substring(0, 8));
    this.kind = kind;
    this.at = at;
    this.lasts = lasts;
    Set<String> taken = new HashSet<>();
    for (Path path : paths) {
      for (RecordFile file : RecordFile.find(path)) {
        String plain = file.name().replaceAll("\\p{C}", "?").strip();
        String name = plain;
        for (int n = 2; !taken.add(name.toLowerCase(Locale.ROOT)); n++) {
          name = plain + "-" + n;
        }
        records.add(new Named(name, file));
      }
    }
  }

  public List<Named> records() {
    return List.copyOf(records);
  }

  /** Reads the record now, so that only those being played are in memory. */
  public Stay read(Named record) {
    Recording recording = record.file().read();
    Kind alarm =
        kind.or(recording::kind)
            .or(() -> tables.kindOf(record.file()))
            .orElseThrow(
                () ->
                    new BadInputException(
                        record.file() + ": its header names no alarm; give one with --kind"));
    if (recording.length().compareTo(at) < 0) {
      throw new BadInputException(
          "%s: ends at %s s, before the alarm at %s s; give an earlier time with --at"
              .formatted(record.file(), seconds(recording.length()), seconds(at)));
    }
    String name = record.name();
    Origin origin =
        new Origin(
            "ALARMGATE_REPLAY",
            name,
            new Bed("REPLAY", "", name, ""),
            new Patient(name, authority));
    return Stay.recorded(origin, recording, alarm, at, lasts);
  }

  public static String seconds(Duration time) {
    return BigDecimal.valueOf(time.toMillis(), 3).stripTrailingZeros().toPlainString();
  }
}
