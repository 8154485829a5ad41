package org.alarmgate.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A table as a spreadsheet saves it: with any usual delimiter and encoding, and perhaps a title,
 * blank rows and totals.
 *
 * @param warnings about the rows that were left out
 */
public record CsvTable(Row header, List<Row> rows, List<String> warnings) {
  /** A title and notes may stand above the header. */
  private static final int MAX_HEADER_ROW = 50;

  private static final Pattern TOTAL = Pattern.compile("(?i)((grand |sub-?)?totals?|sum|count):?");
  private static final Pattern MADE_A_DATE =
      Pattern.compile(
          "\\d{1,2}[-. ]+(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec).*|\\d+[-/.]\\d+[-/.]\\d{4}|\\d{4}-\\d\\d-\\d\\d",
          Pattern.CASE_INSENSITIVE);

  /** One row, with its file and line as {@code place}. */
  public record Row(String place, List<String> cells) {
    /** Empty for an index that the row does not have. */
    public Value cell(int index, String column) {
      return new Value(
          place + ": " + column, index >= 0 && index < cells.size() ? plain(cells.get(index)) : "");
    }
  }

  /** Empty if no row near the top passes {@code isHeader}. */
  public static Optional<CsvTable> read(
      String name, byte[] bytes, Predicate<List<String>> isHeader) {
    if (bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] < ' ') {
      throw new BadInputException(name + ": is a workbook; save it as CSV");
    }
    String text =
        TextFiles.decode(bytes).replace("\u001a", "").replace("\r\n", "\n").replace('\r', '\n');
    List<String> lines = List.of(text.split("\n", -1));
    for (int header = 0; header < Math.min(lines.size(), MAX_HEADER_ROW); header++) {
      for (char delimiter : new char[] {',', ';', '\t', '|'}) {
        List<String> cells =
            List.of(lines.get(header).split(Pattern.quote(String.valueOf(delimiter)), -1));
        if (!lines.get(header).startsWith("#") && cells.size() > 1 && isHeader.test(cells)) {
          return Optional.of(
              read(
                  name, String.join("\n", lines.subList(header, lines.size())), delimiter, header));
        }
      }
    }
    return Optional.empty();
  }

  /** A heading's letters and digits, in lower case. */
  public static String word(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]", "");
  }

  /** Undoes what a spreadsheet adds: a mark that a cell is text, or decimals on a whole number. */
  public static String plain(String written) {
    return written
        .replace('\u00a0', ' ')
        .strip()
        .replaceFirst("^=\"(.*)\"$", "$1")
        .replaceFirst("^'", "")
        .replaceFirst("^(\\d+)[.,]0{1,2}$", "$1");
  }

  /** Refuses a name such as {@code 1-4} that a spreadsheet has taken for a date. */
  public static Value notADate(Value cell) {
    if (MADE_A_DATE.matcher(cell.text()).matches()) {
      throw cell.error(
          "the spreadsheet has made the date "
              + Spelling.quoted(cell.text())
              + " of this; format the column as text");
    }
    return cell;
  }

  private static CsvTable read(String name, String table, char delimiter, int linesAbove) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .get();
    List<Row> rows = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(table, format)) {
      Iterator<CSVRecord> records = parser.iterator();
      Row header = new Row(name + ":" + (linesAbove + 1), records.next().toList());
      while (records.hasNext()) {
        CSVRecord record = records.next();
        Row row = new Row(name + ":" + (linesAbove + record.getRecordNumber()), record.toList());
        Optional<String> first =
            row.cells().stream().map(CsvTable::plain).filter(cell -> !cell.isEmpty()).findFirst();
        if (first.isEmpty()
            || row.cells().get(0).matches("(?s)(#|```).*")
            || row.cells().equals(header.cells())) {
          continue;
        }
        if (TOTAL.matcher(first.get()).matches()) {
          warnings.add(row.place() + ": is a row of totals, and is left out");
        } else if (row.cells().stream()
            .skip(header.cells().size())
            .anyMatch(cell -> !cell.isBlank())) {
          throw new BadInputException(
              row.place()
                  + ": has more cells than the header; put quotes around a cell that holds '"
                  + delimiter
                  + "'");
        } else {
          rows.add(row);
        }
      }
      return new CsvTable(header, List.copyOf(rows), List.copyOf(warnings));
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(
          name
              + ": not valid CSV, counting lines from the header: "
              + (e.getCause() == null ? e : e.getCause()).getMessage(),
          e);
    }
  }
}
