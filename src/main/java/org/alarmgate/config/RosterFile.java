package org.alarmgate.config;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.alarm.Words;
import org.alarmgate.input.Spelling;
import org.alarmgate.input.Value;
import org.alarmgate.paging.Assignment;
import org.alarmgate.paging.Recipient;
import org.alarmgate.paging.Roster;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads {@code assignments.csv} as a charge nurse's spreadsheet saves it. */
public final class RosterFile {
  public static final int MAX_BYTES = 4 << 20;

  /** A title and notes may stand above the header. */
  private static final int MAX_HEADER_ROW = 50;

  private static final Pattern MADE_A_DATE =
      Pattern.compile(
          "\\d{1,2}[-. ]+(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec).*|\\d+[-/.]\\d+[-/.]\\d{4}|\\d{4}-\\d\\d-\\d\\d",
          Pattern.CASE_INSENSITIVE);

  private static final Pattern TOTAL = Pattern.compile("(?i)((grand |sub-?)?totals?|sum|count):?");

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
      String word = heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]", "");
      return Arrays.stream(values())
          .filter(column -> word.equals(Words.of(column)) || word.matches(column.others))
          .findFirst();
    }
  }

  private RosterFile() {}

  public static Roster read(String name, byte[] bytes) {
    if (bytes.length > 1 && bytes[0] == 'P' && bytes[1] == 'K') {
      throw new BadInputException(name + ": is a workbook; save it as CSV");
    }
    String text =
        TextFiles.decode(bytes).replace("\u001a", "").replace("\r\n", "\n").replace('\r', '\n');
    List<String> lines = List.of(text.split("\n", -1));
    for (int header = 0; header < Math.min(lines.size(), MAX_HEADER_ROW); header++) {
      for (char delimiter : new char[] {',', ';', '\t', '|'}) {
        List<String> cells =
            List.of(lines.get(header).split(Pattern.quote(String.valueOf(delimiter)), -1));
        boolean comment = lines.get(header).startsWith("#");
        if (!comment
            && cells.size() > 1
            && cells.stream()
                .anyMatch(cell -> Column.headed(cell).equals(Optional.of(Column.RECIPIENT)))) {
          return read(
              name, String.join("\n", lines.subList(header, lines.size())), delimiter, header);
        }
      }
    }
    throw new BadInputException(
        name + ": expected a header row such as 'unit,bed,tier,recipient,name,from,to,days'");
  }

  private static Roster read(String name, String table, char delimiter, int linesAbove) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .get();
    List<Assignment> assignments = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(table, format)) {
      Iterator<CSVRecord> rows = parser.iterator();
      CSVRecord header = rows.next();
      Map<Column, Integer> columns = columns(name + ":" + (linesAbove + 1), header, warnings);
      while (rows.hasNext()) {
        CSVRecord row = rows.next();
        String place = name + ":" + (linesAbove + row.getRecordNumber());
        if (row.stream().allMatch(cell -> cell.replace('\u00a0', ' ').isBlank())
            || row.get(0).startsWith("#")
            || row.toList().equals(header.toList())) {
          continue;
        }
        if (row.stream()
            .filter(cell -> !cell.isBlank())
            .limit(1)
            .anyMatch(cell -> TOTAL.matcher(cell.strip()).matches())) {
          warnings.add(place + ": is a row of totals, and is left out");
          continue;
        }
        if (row.stream().skip(header.size()).anyMatch(cell -> !cell.isBlank())) {
          throw new BadInputException(
              place
                  + ": has more cells than the header; put quotes around a cell that holds '"
                  + delimiter
                  + "'");
        }
        assignments.add(
            assignment(
                column -> {
                  int index = columns.getOrDefault(column, row.size());
                  return new Value(
                      place + ": " + Words.of(column),
                      index < row.size() ? cell(row.get(index)) : "");
                }));
      }
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(
          name
              + ": not valid CSV, counting lines from the header: "
              + (e.getCause() == null ? e : e.getCause()).getMessage(),
          e);
    }
    return new Roster(assignments, List.copyOf(warnings));
  }

  /** A mistyped heading is an error: ignoring "Bedd" would give one nurse the whole unit. */
  private static Map<Column, Integer> columns(
      String place, CSVRecord header, List<String> warnings) {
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
    Value beds = cells.apply(Column.BED);
    if (MADE_A_DATE.matcher(beds.text()).matches()) {
      throw beds.error(
          "the spreadsheet has made the date "
              + Spelling.quoted(beds.text())
              + " of this; format the column as text");
    }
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

  /** Undoes what a spreadsheet adds: a mark that a cell is text, or decimals on a whole number. */
  static String cell(String written) {
    return written
        .replace('\u00a0', ' ')
        .strip()
        .replaceFirst("^=\"(.*)\"$", "$1")
        .replaceFirst("^'", "")
        .replaceFirst("^(\\d+)[.,]0{1,2}$", "$1");
  }

  private static String orAll(String text) {
    return text.equals("*") || text.equalsIgnoreCase("all") ? "" : text;
  }
}
