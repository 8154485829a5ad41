package org.alarmgate.conformance.report;

import static org.alarmgate.conformance.report.Phrases.markup;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.alarmgate.conformance.Report;
import org.alarmgate.conformance.RuleCounts;

/** The report for a CI server: a test for each rule, skipped where it was not tested. */
final class JunitReport {
  private JunitReport() {}

  static String of(Report report) {
    StringBuilder out = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    out.append(
        String.format(
            Locale.ROOT,
            "<testsuite name=\"%s\" tests=\"%d\" failures=\"%d\" errors=\"%d\" skipped=\"%d\">\n",
            markup("conformance " + report.subject()),
            report.results().size() + report.unreadable().size(),
            report.with(Report.Status.FAILED).size(),
            report.unreadable().size(),
            report.with(Report.Status.NOT_TESTED).size()));
    for (Report.Result result : report.results()) {
      String details = markup(Phrases.details(result, RuleCounts.KEPT_FINDINGS));
      String problem = markup(result.rule().problem());
      test(
          out,
          result.rule().id(),
          switch (result.status()) {
            case FAILED -> "<failure message=\"" + problem + "\">" + details + "</failure>";
            case WARNED -> "<system-out>Warning: " + problem + "\n" + details + "</system-out>";
            case NOT_TESTED -> "<skipped message=\"not tested\"/>";
            case PASSED -> "";
          });
    }
    report.unreadable().forEach(file -> test(out, file, "<error message=\"unreadable\"/>"));
    List<String> closing = new ArrayList<>(report.notes());
    report
        .readiness()
        .ifPresent(
            readiness -> {
              closing.add(Phrases.readiness(readiness));
              closing.addAll(Phrases.remarks(readiness));
            });
    closing.add(Report.NOTICE);
    return out
        + "  <system-out>"
        + markup(String.join("\n", closing))
        + "</system-out>\n</testsuite>\n";
  }

  private static void test(StringBuilder out, String name, String body) {
    out.append("  <testcase classname=\"conformance\" name=\"").append(markup(name)).append("\">");
    out.append(body).append("</testcase>\n");
  }
}
