package org.alarmgate.conformance.report;

import static org.alarmgate.conformance.report.Phrases.markup;

import java.util.List;
import org.alarmgate.alarm.Words;
import org.alarmgate.conformance.Finding;
import org.alarmgate.conformance.Report;
import org.alarmgate.conformance.Rule;

/** The report as one HTML file, with no script and nothing to fetch. */
final class HtmlPage {
  private static final int FINDINGS_OPEN = 5;
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <title>Conformance report</title>
      <style>
      body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; max-width: 68rem; margin: 2rem auto; padding: 0 1rem }
      h1 { margin-bottom: 0 } h2 { margin-top: 2rem } h3 { font-size: 1rem; margin: 0 }
      p { margin: .4rem 0 } summary { cursor: pointer; margin: .4rem 0 }
      table { border-collapse: collapse; width: 100%; table-layout: fixed; margin: .5rem 0 }
      th, td { text-align: left; vertical-align: top; padding: .3rem .6rem .3rem 0; border-top: 1px solid #dde2e8; overflow-wrap: anywhere }
      section { border-left: 4px solid var(--tone); padding: .2rem 0 .2rem 1rem; margin: 1.2rem 0 }
      b { color: var(--tone) } small { color: #566170 } .verdict { font-size: 1.4rem }
      .failed { --tone: #b3261e } .warned { --tone: #8a5a00 } .passed { --tone: #1b6e3a } .not-tested { --tone: #566170 }
      </style>
      <h1>Conformance report</h1>
      """;

  private final StringBuilder out = new StringBuilder(HEAD);

  private HtmlPage() {}

  static String of(Report report) {
    HtmlPage page = new HtmlPage();
    page.summary(report);
    if (!report.departures().isEmpty()) {
      page.element("h2", "What to fix");
      report.departures().forEach(page::departure);
    }
    page.rules(report);
    return page.out + "</html>\n";
  }

  private void summary(Report report) {
    element("small", "alarmgate conformance " + report.subject() + ", " + report.time());
    out.append("<p class=\"verdict ").append(report.passed() ? "passed" : "failed").append("\">");
    element("b", Phrases.verdict(report));
    out.append("</p>");
    element("p", Phrases.traffic(report) + ". " + Phrases.rules(report) + ".");
    element("p", Report.NOTICE);
    report.notes().forEach(note -> element("p", "Note: " + note));
    if (!report.unreadable().isEmpty()) {
      list("Files that could not be read", report.unreadable());
    }
    report.readiness().ifPresent(ready -> list(Phrases.readiness(ready), Phrases.remarks(ready)));
  }

  private void departure(Report.Result result) {
    Rule rule = result.rule();
    out.append("<section class=\"").append(Words.of(result.status())).append("\"><h3>");
    element("b", rule.severity() + " " + rule.id());
    out.append(markup(rule.problem())).append("</h3>");
    element("p", "Fix: " + rule.fix());
    List<Finding> findings = result.findings();
    int open = Math.min(FINDINGS_OPEN, findings.size());
    table(findings.subList(0, open));
    if (findings.size() > open) {
      out.append("<details>");
      element("summary", (findings.size() - open) + " more, of " + result.failures() + " in all");
      table(findings.subList(open, findings.size()));
      out.append("</details>");
    }
    element("small", "Source: " + rule.source());
    out.append("</section>\n");
  }

  private void table(List<Finding> findings) {
    out.append("<table><tr><th>Where</th><th>Expected</th><th>Actual</th></tr>\n");
    for (Finding finding : findings) {
      out.append("<tr>");
      element("td", finding.place());
      element("td", finding.expected());
      element("td", finding.actual());
      out.append("</tr>");
    }
    out.append("</table>\n");
  }

  private void rules(Report report) {
    element("h2", "Every rule");
    out.append("<table><tr><th style=\"width:20%\">Rule</th><th style=\"width:11%\">Result</th>");
    out.append("<th style=\"width:9%\">Checks</th><th>Requirement</th></tr>\n");
    for (Report.Status status : Report.Status.values()) {
      for (Report.Result result : report.with(status)) {
        out.append("<tr class=\"").append(Words.of(status)).append("\">");
        element("td", result.rule().id());
        out.append("<td><b>").append(status).append("</b></td>");
        element("td", result.checks());
        out.append("<td>").append(markup(result.rule().title())).append("<br>");
        element("small", result.rule().source());
        out.append("</td></tr>");
      }
    }
    out.append("</table>\n");
  }

  private void list(String heading, List<String> items) {
    element("h2", heading);
    out.append("<ul>");
    items.forEach(item -> element("li", item));
    out.append("</ul>");
  }

  private void element(String name, Object text) {
    out.append('<').append(name).append('>').append(markup(text));
    out.append("</").append(name).append(">\n");
  }
}
