package org.alarmgate.wfdb;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.alarm.UsualNames;
import org.alarmgate.input.CsvTable;
import org.alarmgate.input.Value;

/**
 * The labels that a data set keeps in a table beside its records, and not in their headers.
 * Thread-safe.
 */
public final class LabelTables {
  /** The Challenge's, VTaC's, and a plain one. */
  private static final List<String> NAMES = List.of("ALARMS", "event_labels.csv", "labels.csv");

  /** VTaC keeps its records two folders below its table. */
  private static final int FOLDERS = 3;

  private static final int MAX_BYTES = 64 << 20;
  private static final String RECORD = "record|recordname|recordid|file|filename|name";
  private static final String PATIENT = "patient|patientid|subject|subjectid";
  private static final String LABEL = "label|decision|truealarm|istrue|truth";
  private static final String KIND = "kind|type|alarm|alarmtype|arrhythmia";

  /** What a table says of one record. {@code patient} is empty if it does not say. */
  public record Label(
      String place, Optional<Kind> kind, Optional<Boolean> trueAlarm, String patient) {}

  /** The index of each; -1 if there is none. */
  private record Columns(int record, int kind, int label, int patient) {}

  private final Optional<Map<String, Label>> given;
  private final Map<String, Map<String, Label>> found = new ConcurrentHashMap<>();

  /** With no {@code table}, one is looked for near each record. */
  public LabelTables(Optional<Path> table) {
    given =
        table.map(
            file ->
                read(file.toString(), TextFiles.bytes(file, MAX_BYTES))
                    .orElseThrow(
                        () ->
                            new BadInputException(
                                file
                                    + ": expected a header row such as 'record,kind,label,patient'")));
  }

  public Optional<Label> of(RecordFile record) {
    Stream<Map<String, Label>> tables =
        given.isPresent()
            ? given.stream()
            : Stream.iterate(record.folder(), Folder::parent)
                .limit(FOLDERS)
                .flatMap(folder -> NAMES.stream().map(name -> in(folder, name)));
    return tables.flatMap(table -> Stream.ofNullable(table.get(record.name()))).findFirst();
  }

  public Optional<Kind> kindOf(RecordFile record) {
    return of(record).flatMap(Label::kind);
  }

  private Map<String, Label> in(Folder folder, String name) {
    return found.computeIfAbsent(
        folder.place(name),
        place ->
            folder.has(name)
                ? read(place, folder.read(name, MAX_BYTES)).orElse(Map.of())
                : Map.of());
  }

  /** By the records' names. Empty if the bytes are no such table. */
  public static Optional<Map<String, Label>> read(String name, byte[] bytes) {
    return CsvTable.read(
            name,
            bytes,
            cells ->
                isUnheaded(cells)
                    || (index(cells, LABEL + "|" + PATIENT) >= 0
                        && index(cells, RECORD + "|event") >= 0))
        .map(LabelTables::labels);
  }

  private static Map<String, Label> labels(CsvTable table) {
    List<String> header = table.header().cells();
    // VTaC has only ventricular tachycardia, and several events in each patient's record.
    boolean isVtac = index(header, "event") >= 0 && index(header, "decision") >= 0;
    Columns columns =
        isUnheaded(header)
            ? new Columns(0, 1, 2, -1)
            : new Columns(
                index(header, "event", RECORD),
                index(header, KIND),
                index(header, LABEL),
                isVtac ? index(header, PATIENT, RECORD) : index(header, PATIENT));
    Map<String, Label> labels = new HashMap<>();
    for (CsvTable.Row row :
        Stream.concat(
                Stream.of(table.header()).filter(first -> isUnheaded(header)),
                table.rows().stream())
            .toList()) {
      Value record = row.cell(columns.record(), "record");
      Label label =
          new Label(
              row.place(),
              kind(row.cell(columns.kind(), "kind"))
                  .or(() -> Optional.of(Kind.VENTRICULAR_TACHYCARDIA).filter(vt -> isVtac)),
              label(row.cell(columns.label(), "label")),
              row.cell(columns.patient(), "patient").text());
      Label other =
          labels.put(
              record
                  .matching(".+", "a record's name")
                  .replaceAll("^.*[/\\\\]|\\.(hea|dat|mat)$", ""),
              label);
      if (other != null) {
        throw record.error("has a row already, at " + other.place());
      }
    }
    return labels;
  }

  /** The Challenge's own: record, kind, and 1 or 0. */
  private static boolean isUnheaded(List<String> cells) {
    return cells.size() >= 3 && Vocabulary.kind(cells.get(1).strip()).isPresent();
  }

  /** The first column whose heading fits one of these patterns, in their order. */
  private static int index(List<String> header, String... patterns) {
    return Arrays.stream(patterns)
        .flatMapToInt(
            pattern ->
                IntStream.range(0, header.size())
                    .filter(i -> CsvTable.word(header.get(i)).matches(pattern)))
        .findFirst()
        .orElse(-1);
  }

  private static Optional<Kind> kind(Value cell) {
    return cell.text().isEmpty()
        ? Optional.empty()
        : Optional.of(
            Vocabulary.kind(cell.text())
                .or(() -> UsualNames.kind(cell.text()))
                .orElseThrow(
                    () ->
                        cell.expected(
                            "an arrhythmia, such as Asystole or Ventricular_Tachycardia")));
  }

  private static Optional<Boolean> label(Value cell) {
    return switch (CsvTable.word(cell.text())) {
      case "" -> Optional.empty();
      case "1", "true", "truealarm", "yes" -> Optional.of(true);
      case "0", "false", "falsealarm", "no" -> Optional.of(false);
      default -> throw cell.expected("1 or true for a true alarm, and 0 or false for a false one");
    };
  }
}
