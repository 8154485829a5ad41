package org.alarmgate.training;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Kind;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Resampler;
import org.alarmgate.wfdb.LabelTables;
import org.alarmgate.wfdb.RecordFile;
import org.alarmgate.wfdb.Recording;

/**
 * An alarm whose truth is known.
 *
 * @param patient the same for all alarms of one patient
 * @param signal reads the waveforms anew each time, so that a large set need not fit in memory
 */
public record LabelledAlarm(
    String name, Kind kind, boolean trueAlarm, String patient, Supplier<Evidence> signal) {
  /** The only alarm of its patient. */
  public LabelledAlarm(String name, Kind kind, boolean trueAlarm, Supplier<Evidence> signal) {
    this(name, kind, trueAlarm, name, signal);
  }

  /** Reads every record once, so that a bad one stops the work before it starts. */
  public static List<LabelledAlarm> read(
      List<Path> paths, LabelTables tables, Duration alarmAt, Progress progress) {
    List<RecordFile> files =
        paths.stream().flatMap(path -> RecordFile.find(path).stream()).toList();
    Map<String, RecordFile> seen = new HashMap<>();
    for (RecordFile file : files) {
      RecordFile other = seen.put(file.name(), file);
      if (other != null) {
        throw new BadInputException(
            file
                + ": has the same name as "
                + other
                + "; a record counted twice leaks across folds");
      }
    }
    return progress.map("reading", files, file -> of(file, tables.of(file), alarmAt));
  }

  private static LabelledAlarm of(
      RecordFile file, Optional<LabelTables.Label> row, Duration alarmAt) {
    Recording record = file.read();
    Kind kind =
        agreed(file, record.kind(), row, LabelTables.Label::kind)
            .filter(Kind::isArrhythmia)
            .orElseThrow(() -> missing(file, "an arrhythmia, such as '#Ventricular_Tachycardia'"));
    boolean trueAlarm =
        agreed(file, record.trueAlarm(), row, LabelTables.Label::trueAlarm)
            .orElseThrow(() -> missing(file, "'#True alarm' or '#False alarm'"));
    if (record.length().plusMillis(100).compareTo(alarmAt) < 0) {
      throw new BadInputException(
          "%s: ends at %s s, before the alarm at %s s; say where the alarm is with --at"
              .formatted(file, Resampler.seconds(record.length()), Resampler.seconds(alarmAt)));
    }
    return new LabelledAlarm(
        record.name(),
        kind,
        trueAlarm,
        row.map(LabelTables.Label::patient)
            .filter(patient -> !patient.isEmpty())
            .map(patient -> "patient " + patient)
            .orElse(record.name()),
        () -> Evidence.at(Instant.EPOCH.plus(alarmAt), file.read().waveforms(Instant.EPOCH)));
  }

  private static <T> Optional<T> agreed(
      RecordFile file,
      Optional<T> comment,
      Optional<LabelTables.Label> row,
      Function<LabelTables.Label, Optional<T>> column) {
    Optional<T> cell = row.flatMap(column);
    if (comment.isPresent() && cell.isPresent() && !comment.equals(cell)) {
      throw new BadInputException(
          "%s: says %s, but %s says %s"
              .formatted(file, comment.get(), row.orElseThrow().place(), cell.get()));
    }
    return comment.or(() -> cell);
  }

  private static BadInputException missing(RecordFile file, String what) {
    return new BadInputException(
        file + ": expected a comment line with " + what + ", or a row in a table of labels");
  }
}
