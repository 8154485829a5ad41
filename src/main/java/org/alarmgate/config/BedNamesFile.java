package org.alarmgate.config;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Bed;
import org.alarmgate.feed.BedNames;
import org.alarmgate.input.CsvTable;
import org.alarmgate.input.Spelling;
import org.alarmgate.input.Value;

/**
 * Reads {@code beds.csv}: a row for each bed, and a column for each system that has a name for it.
 */
public final class BedNamesFile {
  private static final String NOTES = "notes";

  private BedNamesFile() {}

  public static BedNames read(String name, byte[] bytes) {
    CsvTable table =
        CsvTable.read(
                name,
                bytes,
                cells ->
                    cells.stream().map(BedNamesFile::column).anyMatch(BedNames.MONITOR::equals))
            .orElseThrow(
                () ->
                    new BadInputException(
                        name + ": expected a header row such as 'monitor,adt,nurse-call'"));
    List<String> columns = table.header().cells().stream().map(BedNamesFile::column).toList();
    for (String column : columns) {
      if (!column.equals(NOTES) && columns.indexOf(column) != columns.lastIndexOf(column)) {
        throw new BadInputException(
            table.header().place() + ": two columns are headed " + Spelling.quoted(column));
      }
    }
    return new BedNames(
        table.rows().stream().map(row -> row(row, columns)).toList(), table.warnings());
  }

  /** Any other heading is the name of an outbox. */
  private static String column(String heading) {
    return switch (CsvTable.word(heading)) {
      case "monitor", "monitors" -> BedNames.MONITOR;
      case "adt" -> BedNames.ADT;
      case "nursecall" -> BedNames.NURSE_CALL;
      case "", "note", "notes", "comment", "comments", "remarks" -> NOTES;
      default -> CsvTable.plain(heading).toLowerCase(Locale.ROOT);
    };
  }

  private static BedNames.Row row(CsvTable.Row row, List<String> columns) {
    Value own = row.cell(columns.indexOf(BedNames.MONITOR), BedNames.MONITOR);
    Bed monitor = bed(own);
    if (monitor.equals(Bed.NONE)) {
      throw own.expected("the monitor's PV1-3, such as ICU^^3");
    }
    Map<String, Bed> names = new HashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      Value cell = row.cell(i, columns.get(i));
      if (cell.text().isEmpty() || Set.of(NOTES, BedNames.MONITOR).contains(columns.get(i))) {
        continue;
      }
      Bed name = bed(cell);
      if (columns.get(i).equals(BedNames.ADT) && name.isKnown() != monitor.isKnown()) {
        throw cell.expected(
            monitor.isKnown()
                ? "a bed, such as 3W^301^A"
                : "a unit, since the monitor's cell has only a unit");
      }
      names.put(columns.get(i), name);
    }
    return new BedNames.Row(row.place(), monitor, Map.copyOf(names));
  }

  private static Bed bed(Value cell) {
    List<String> parts =
        Arrays.stream((CsvTable.notADate(cell).name() + "^^^").split("\\^", -1))
            .map(String::strip)
            .toList();
    if (parts.size() > 7) {
      throw cell.expected("at most unit^room^bed^facility");
    }
    return new Bed(parts.get(0), parts.get(1), parts.get(2), parts.get(3));
  }
}
