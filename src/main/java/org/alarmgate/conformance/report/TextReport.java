package org.alarmgate.conformance.report;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.alarmgate.conformance.Report;
import org.alarmgate.conformance.Rule;

/** The report for a terminal. The verdict comes last, where the eye is when the output stops. */
final class TextReport {
  private static final int FINDINGS_SHOWN = 3;
  private static final int WIDTH = 100;

  private TextReport() {}

  static String of(Report report) {
    StringBuilder out = new StringBuilder("Alarmgate conformance " + report.subject() + "\n\n");
    for (Report.Result result : report.departures()) {
      Rule rule = result.rule();
      out.append(rule.severity().name()).append(' ').append(rule.id()).append(": ");
      out.append(rule.problem()).append('\n');
      out.append(Phrases.details(result, FINDINGS_SHOWN)).append('\n');
    }
    untested(report, out);
    report.unreadable().forEach(file -> out.append("UNREADABLE ").append(file).append('\n'));
    report.notes().forEach(note -> out.append("Note: ").append(note).append('\n'));
    if (report.departures().stream().anyMatch(r -> r.findings().size() > FINDINGS_SHOWN)) {
      out.append("Note: --format html or json lists more findings of each rule.\n");
    }
    report
        .readiness()
        .ifPresent(
            readiness -> {
              out.append(Phrases.readiness(readiness)).append('\n');
              Phrases.remarks(readiness)
                  .forEach(remark -> out.append("  - ").append(remark).append('\n'));
              out.append('\n');
            });
    return out
        + String.join(
            "\n",
            Phrases.traffic(report) + ". " + Phrases.rules(report) + ".",
            Phrases.verdict(report),
            Report.NOTICE + "\n");
  }

  /** A family of which no rule was tested is named once, as {@code wctp.*}. */
  private static void untested(Report report, StringBuilder out) {
    Set<String> touched =
        report.results().stream()
            .filter(result -> result.checks() > 0)
            .map(TextReport::family)
            .collect(Collectors.toSet());
    List<String> names =
        report.with(Report.Status.NOT_TESTED).stream()
            .map(result -> touched.contains(family(result)) ? result.rule().id() : family(result))
            .distinct()
            .toList();
    if (names.isEmpty()) {
      return;
    }
    StringBuilder line = new StringBuilder("Not tested, for lack of such traffic:");
    for (String name : names) {
      if (line.length() + name.length() >= WIDTH) {
        out.append(line).append('\n');
        line = new StringBuilder(" ");
      }
      line.append(' ').append(name);
    }
    out.append(line).append("\n\n");
  }

  private static String family(Report.Result result) {
    return result.rule().id().replaceFirst("\\..*", ".*");
  }
}
