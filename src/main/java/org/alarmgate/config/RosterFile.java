package org.alarmgate.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Words;
import org.alarmgate.input.CsvTable;
import org.alarmgate.input.Spelling;
import org.alarmgate.input.Value;
import org.alarmgate.paging.Assignment;
import org.alarmgate.paging.Recipient;
import org.alarmgate.paging.Roster;

/** Reads {@code assignments.csv} as a charge nurse's spreadsheet saves it. */
public final class RosterFile {
  public static final int MAX_BYTES = 4 << 20;

  /** The columns, and the other headings that they go by. */
  enum Column {
    UNIT("ward"),
    ROOM("rooms"),
    BED("beds"),
    TIER("level"),
    RECIPIENT("recipientid|pager|pagerid|pin"),
    NAME("nurse"),
    FROM("start|shiftstart"),
    TO("end|until|shiftend"),
    SHIFT("hours"),
    DAYS("day"),
    NOTES("note|comments?");

    private final String others;

    Column(String others) {
      this.others = others;
    }

    /**
     * Whether a heading may have been meant for a column: it has a word that is, or is nearly, one
     * of their names.
     */
    static boolean resembles(String heading) {
      List<String> names =
          Arrays.stream(values())
              .filter(column -> column != NOTES)
              .flatMap(
                  column ->
                      Arrays.stream((Words.of(column) + "|" + column.others).split("\\|", -1)))
              .toList();
      return Arrays.stream(heading.toLowerCase(Locale.ROOT).split("[^\\p{L}]+", -1))
          .anyMatch(word -> names.stream().anyMatch(name -> Spelling.isSlip(word, name)));
    }

    static Optional<Column> headed(String heading) {
      String word = CsvTable.word(heading);
      return Arrays.stream(values())
          .filter(column -> word.equals(Words.of(column)) || word.matches(column.others))
          .findFirst();
    }
  }

  private RosterFile() {}

  public static Roster read(String name, byte[] bytes) {
    CsvTable table =
        CsvTable.read(
                name,
                bytes,
                cells ->
                    cells.stream()
                        .anyMatch(
                            cell -> Column.headed(cell).equals(Optional.of(Column.RECIPIENT))))
            .orElseThrow(
                () ->
                    new BadInputException(
                        name
                            + ": expected a header row such as 'unit,bed,tier,recipient,name,from,to,days'"));
    List<String> warnings = new ArrayList<>(table.warnings());
    Map<Column, Integer> columns =
        columns(table.header().place(), table.header().cells(), warnings);
    return new Roster(
        table.rows().stream()
            .map(
                row ->
                    assignment(
                        column -> row.cell(columns.getOrDefault(column, -1), Words.of(column))))
            .toList(),
        List.copyOf(warnings));
  }

  /** A mistyped heading is an error: ignoring "Bedd" would give one nurse the whole unit. */
  private static Map<Column, Integer> columns(
      String place, List<String> header, List<String> warnings) {
    Map<Column, Integer> columns = new EnumMap<>(Column.class);
    for (int i = 0; i < header.size(); i++) {
      String heading = header.get(i);
      if (heading.isBlank()) {
        continue;
      }
      if (Column.headed(heading).isEmpty() && !Column.resembles(heading)) {
        warnings.add(place + ": the column " + Spelling.quoted(heading) + " is not used");
        continue;
      }
      Column column =
          Column.headed(heading)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          place
                              + ": "
                              + Spelling.unknown("column", heading, Words.all(Column.class))
                              + "; a column headed 'notes' is ignored"));
      if (columns.put(column, i) != null && column != Column.NOTES) {
        throw new BadInputException(place + ": two columns are the " + Words.of(column));
      }
    }
    return columns;
  }

  static Assignment assignment(Function<Column, Value> cells) {
    Value recipient = cells.apply(Column.RECIPIENT);
    if (recipient.text().isEmpty() || recipient.text().length() > 128) {
      throw recipient.expected("the recipient's id in the paging system");
    }
    if (recipient
        .text()
        .matches("\\d[.,]\\d+[eE]\\+?\\d+|[1-9]\\d{0,2}([,. '\\u2019\\u202f]\\d{3})+")) {
      throw recipient.error(
          "the spreadsheet has rewritten this id as "
              + Spelling.quoted(recipient.text())
              + "; format the column as text");
    }
    Value beds = CsvTable.notADate(cells.apply(Column.BED));
    Value tier = cells.apply(Column.TIER);
    return new Assignment(
        orAll(cells.apply(Column.UNIT).name()),
        orAll(cells.apply(Column.ROOM).name()),
        Arrays.stream(orAll(beds.name()).split("[,;]", -1))
            .map(bed -> bed.strip().replace('\u2013', '-'))
            .filter(bed -> !bed.isEmpty())
            .toList(),
        tier.text().isEmpty() ? 1 : tier.integer(1, Roster.LAST_TIER - 1),
        new Recipient(recipient.text(), cells.apply(Column.NAME).text()),
        Shifts.read(
            cells.apply(Column.FROM),
            cells.apply(Column.TO),
            cells.apply(Column.SHIFT),
            cells.apply(Column.DAYS)));
  }

  private static String orAll(String text) {
    return text.equals("*") || text.equalsIgnoreCase("all") ? "" : text;
  }
}
