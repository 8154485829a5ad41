package org.alarmgate.motion;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Motion;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.alarm.Words;
import org.alarmgate.motion.Confusion.Cell;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Reads a table with the columns {@code automated}, {@code manual} and perhaps {@code count}, as a
 * spreadsheet saves it. Other columns may identify patients, so no message quotes a value.
 */
public final class LabelFile {
  private static final int MAX_BYTES = 32 << 20;

  /** A title and notes may stand above the header. */
  private static final int MAX_LINES_ABOVE = 20;

  /** 1377 or 1377.0, or with thousands set apart, but not as 1.377, which may be a fraction. */
  private static final Pattern COUNT =
      Pattern.compile("\\+?(\\d{1,9}|[1-9]\\d{0,2}(?:[ ']\\d{3}){1,2})(?:[.,]0{1,2})?");

  private LabelFile() {}

  public static List<Cell> read(Path file) {
    return parse(file.toString(), TextFiles.read(file, MAX_BYTES));
  }

  static List<Cell> parse(String name, String text) {
    String[] lines = text.split("\n", MAX_LINES_ABOVE + 2);
    for (int above = 0, offset = 0; above < Math.min(lines.length, MAX_LINES_ABOVE + 1); above++) {
      for (String delimiter : List.of(",", ";", "\t", "|")) {
        List<String> names =
            Pattern.compile(Pattern.quote(delimiter))
                .splitAsStream(lines[above].replace("\"", ""))
                .map(LabelFile::tidy)
                .toList();
        if (names.contains("automated") && names.contains("manual")) {
          return cells(name, text.substring(offset), delimiter, above);
        }
      }
      offset += lines[above].length() + 1;
    }
    throw new BadInputException(
        name + ": expected a header with the columns automated, manual and, if needed, count");
  }

  private static List<Cell> cells(String name, String table, String delimiter, int linesAbove) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .get();
    List<Cell> cells = new ArrayList<>();
    List<String> header = List.of();
    try (CSVParser parser = CSVParser.parse(table, format)) {
      for (CSVRecord record : parser) {
        List<String> values = record.stream().map(LabelFile::tidy).toList();
        Row row = new Row(name + ":" + (linesAbove + record.getRecordNumber()), header, values);
        if (header.isEmpty()) {
          header = values;
        } else if (!values.equals(header) && !values.stream().allMatch(String::isEmpty)) {
          cells.add(new Cell(row.motion("automated"), row.motion("manual"), row.count()));
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(name + ": has a quotation mark out of place", e);
    }
    if (cells.stream().allMatch(cell -> cell.count() == 0)) {
      throw new BadInputException(name + ": holds no alarms");
    }
    return cells;
  }

  private static String tidy(String value) {
    return value.replaceAll("\\p{Cf}", "").replaceAll("\\h", " ").strip().toLowerCase(Locale.ROOT);
  }

  private record Row(String place, List<String> header, List<String> values) {
    Motion motion(String column) {
      return Words.parse(Motion.class, value(column))
          .orElseThrow(
              () -> new BadInputException(place + ": " + column + " is not red, orange or green"));
    }

    long count() {
      if (values.stream().skip(header.size()).anyMatch(value -> !value.isEmpty())) {
        throw new BadInputException(place + ": has more values than the header has columns");
      }
      if (!header.contains("count")) {
        return 1;
      }
      String count = value("count");
      if (count.matches("\\d(\\.\\d{1,20})?e\\+?0?\\d")) {
        count = new BigDecimal(count).stripTrailingZeros().toPlainString();
      }
      Matcher number = COUNT.matcher(count);
      if (!number.matches()) {
        throw new BadInputException(place + ": count is not a whole number, written as in 1377");
      }
      return Long.parseLong(number.group(1).replaceAll("\\D", ""));
    }

    private String value(String column) {
      int index = header.indexOf(column);
      if (index != header.lastIndexOf(column)) {
        throw new BadInputException(place + ": there are two columns named " + column);
      }
      return index >= 0 && index < values.size() ? values.get(index) : "";
    }
  }
}
