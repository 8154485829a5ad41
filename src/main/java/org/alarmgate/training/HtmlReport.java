package org.alarmgate.training;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.alarmgate.training.Svg.escape;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An evaluation as one HTML file that needs no network. */
final class HtmlReport {
  private static final int MAX_STRIPS = 40;

  private final StringBuilder html = new StringBuilder();

  private HtmlReport() {}

  static String of(Evaluation evaluation) {
    HtmlReport report = new HtmlReport();
    report.add(
        "<!DOCTYPE html>",
        "<html lang=\"en\"><meta charset=\"utf-8\">",
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
        "<title>Alarmgate evaluation</title><style>" + style() + "</style>",
        "<h1>Alarmgate evaluation</h1><p>" + escape(evaluation.title()) + "</p>");
    Tables.of(evaluation).forEach(report::table);
    Figures all = new Figures(evaluation.repeats(Condition.AS_RECORDED));
    report.plots("ROC", "The dot marks the safe threshold.", all, Plots::roc);
    report.plots(
        "Calibration", "Ten bins of probability, with 95% intervals.", all, Plots::calibration);
    report.misses(all.repeats());
    return report.html + "</html>\n";
  }

  private void table(Table table) {
    heading(table.title(), table.note());
    add("<div class=\"scroll\"><table>", "<tr>" + cells("th", table.head()) + "</tr>");
    for (List<String> row : table.rows()) {
      add((row.get(0).equals("all") ? "<tr class=\"all\">" : "<tr>") + cells("td", row) + "</tr>");
    }
    add("</table></div>");
  }

  private void plots(String title, String note, Figures all, Function<Figures, Svg> plot) {
    heading(title, note);
    add("<div class=\"plots\">");
    Tables.groups(all).forEach((name, figures) -> figure(escape(name), plot.apply(figures)));
    add("</div>");
  }

  private void misses(List<List<Scored>> repeats) {
    List<List<Scored>> missed =
        IntStream.range(0, repeats.get(0).size())
            .mapToObj(
                alarm ->
                    repeats.stream()
                        .map(repeat -> repeat.get(alarm))
                        .filter(s -> s.alarm().trueAlarm() && (s.likelyFalse() || !s.answer()))
                        .sorted(Comparator.comparingDouble(Scored::probability))
                        .toList())
            .filter(times -> !times.isEmpty())
            .sorted(Comparator.comparingDouble(times -> times.get(0).probability()))
            .toList();
    heading(
        "Missed true alarms",
        missed.size()
            + " fell below the Challenge or the safe threshold at least once; lowest first"
            + (missed.size() > MAX_STRIPS ? ", up to " + MAX_STRIPS + "." : ".")
            + " Beside each channel is its span.");
    add("<div class=\"strips\">");
    for (List<Scored> times : missed.subList(0, Math.min(MAX_STRIPS, missed.size()))) {
      Scored worst = times.get(0);
      figure(
          "<b>%s</b> %s, missed in %s of %s<span>%s</span>"
              .formatted(
                  escape(worst.alarm().name()),
                  worst.alarm().kind(),
                  times.size(),
                  repeats.size(),
                  escape(worst.assessment().summary())),
          Plots.strip(worst.alarm()));
    }
    add("</div>");
  }

  private void heading(String title, String note) {
    add("<h2>" + escape(title) + "</h2><p>" + escape(note) + "</p>");
  }

  private void figure(String caption, Svg drawing) {
    add("<figure><figcaption>" + caption + "</figcaption>" + drawing + "</figure>");
  }

  private void add(String... lines) {
    Arrays.stream(lines).forEach(line -> html.append(line).append('\n'));
  }

  private static String cells(String tag, List<String> cells) {
    return cells.stream()
        .map(cell -> "<" + tag + ">" + escape(cell) + "</" + tag + ">")
        .collect(Collectors.joining());
  }

  private static String style() {
    try (InputStream in = requireNonNull(HtmlReport.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
