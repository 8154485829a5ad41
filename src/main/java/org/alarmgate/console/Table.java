package org.alarmgate.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.alarm.Words;

/** A report's figures, as a page, CSV or plain text shows them. */
public final class Table {
  private final String name;
  private final String title;
  private final String note;
  private final List<String> columns;
  private final List<String> formats;
  private final List<List<Object>> rows = new ArrayList<>();

  Table(String name, String title, String note, Column... columns) {
    this.name = name;
    this.title = title;
    this.note = note;
    this.columns = Stream.of(columns).map(Column::title).toList();
    this.formats = Stream.of(columns).map(column -> Words.of(column.format())).toList();
  }

  /**
   * Cells are texts or numbers. NaN is a figure that does not exist, such as a share of nothing.
   */
  void add(Object... cells) {
    rows.add(List.of(cells));
  }

  String name() {
    return name;
  }

  /** To the second, with the site's offset. */
  static String time(Instant at, ZoneId zone) {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
        at.truncatedTo(ChronoUnit.SECONDS).atZone(zone));
  }

  static double ratio(double part, double whole) {
    return whole == 0 ? Double.NaN : part / whole;
  }

  static double percent(double part, double whole) {
    return 100 * ratio(part, whole);
  }

  /** To two decimals, with no trailing zeros. */
  static String plain(double number) {
    return BigDecimal.valueOf(number)
        .setScale(2, RoundingMode.HALF_UP)
        .stripTrailingZeros()
        .toPlainString();
  }

  public JsonNode json() {
    ObjectNode json = Json.object().put("name", name).put("title", title).put("note", note);
    json.set("columns", Json.texts(columns));
    json.set("formats", Json.texts(formats));
    return json.set("rows", Json.array(rows, row -> Json.array(row, Table::json)));
  }

  /** UTF-8 with a byte-order mark, without which Excel misreads names. */
  byte[] csv() {
    return Stream.concat(Stream.of(columns), rows.stream())
        .map(row -> row.stream().map(Table::csv).collect(Collectors.joining(",", "", "\r\n")))
        .collect(Collectors.joining("", "\uFEFF", ""))
        .getBytes(UTF_8);
  }

  /** In aligned columns, for a terminal. */
  public String text() {
    List<List<String>> lines =
        Stream.concat(Stream.of(columns), rows.stream())
            .map(row -> row.stream().map(cell -> text(cell).replaceAll("\\p{Cc}", "?")).toList())
            .toList();
    int[] widths =
        IntStream.range(0, columns.size())
            .map(i -> lines.stream().mapToInt(line -> line.get(i).length()).max().orElse(0))
            .toArray();
    StringBuilder text = new StringBuilder(title + "\n");
    for (List<String> line : rows.isEmpty() ? List.of(List.of("none")) : lines) {
      text.append(
              IntStream.range(0, line.size())
                  .mapToObj(
                      i -> line.get(i) + " ".repeat(Math.max(0, widths[i] - line.get(i).length())))
                  .collect(Collectors.joining("  ", "  ", ""))
                  .stripTrailing())
          .append('\n');
    }
    return text.append(note).append('\n').toString();
  }

  private static JsonNode json(Object cell) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (!(cell instanceof Number)) {
      return nodes.textNode(cell.toString());
    }
    return text(cell).isEmpty()
        ? nodes.nullNode()
        : DecimalNode.valueOf(new BigDecimal(text(cell)));
  }

  private static String text(Object cell) {
    if (cell instanceof Double number) {
      return number.isNaN() ? "" : plain(number);
    }
    return cell.toString();
  }

  /** Units and beds come from messages, and no spreadsheet may take one for a formula. */
  private static String csv(Object cell) {
    String text = text(cell);
    if (cell instanceof Number) {
      return text;
    }
    return '"'
        + (text.matches("(?s)(\\s*[=+\\-@]|[\\t\\r\\n]).*") ? "'" + text : text)
            .replace("\"", "\"\"")
        + '"';
  }
}
