package org.alarmgate.conformance.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.conformance.Finding;
import org.alarmgate.conformance.Readiness;
import org.alarmgate.conformance.Report;
import org.alarmgate.gateway.runtime.BedMeters;

/** The sentences that the forms of a report share. */
final class Phrases {
  /** The JSON report has them all. */
  private static final int MAX_BEDS = 10;

  private Phrases() {}

  static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  static String verdict(Report report) {
    return (report.passed() ? "PASSED: " : "FAILED: ")
        + count(report.errors(), "error")
        + ", "
        + count(report.warnings(), "warning")
        + (report.unreadable().isEmpty()
            ? ""
            : ", " + count(report.unreadable().size(), "unreadable file"));
  }

  static String traffic(Report report) {
    String kinds =
        report.messages().entrySet().stream()
            .map(
                kind ->
                    String.format(Locale.ROOT, "%,d %s", kind.getValue(), kind.getKey().label()))
            .collect(Collectors.joining(", "));
    return count(report.messageCount(), "message") + (kinds.isEmpty() ? "" : " (" + kinds + ")");
  }

  static String rules(Report report) {
    return Arrays.stream(Report.Status.values())
        .map(status -> report.with(status).size() + " " + status)
        .collect(Collectors.joining(", ", "Rules: ", ""));
  }

  static String readiness(Readiness readiness) {
    return "Readiness for scoring: "
        + readiness.verdict()
        + (readiness.alarms() == 0
            ? ""
            : String.format(
                Locale.ROOT,
                " (%,d of %s could be scored)",
                readiness.scorable(),
                count(readiness.alarms(), "arrhythmia alarm")));
  }

  /** What the feed lacks, and then the beds whose alarms could least be scored. */
  static List<String> remarks(Readiness readiness) {
    return Stream.concat(
            readiness.missing().stream(),
            readiness.beds().stream()
                .sorted(Comparator.comparingInt(bed -> bed.scored() - bed.alarms()))
                .limit(MAX_BEDS)
                .map(Phrases::bed))
        .toList();
  }

  private static String bed(BedMeters.Figures bed) {
    return "bed "
        + bed.bed()
        + ": "
        + bed.scored()
        + " of "
        + count(bed.alarms(), "alarm")
        + " could be scored"
        + lag(bed.signalLag(), "; signal ends %.1f s %s an alarm", "before", "after")
        + lag(bed.pulseLag(), "; the pulse runs %.1f s %s the ECG", "behind", "ahead of");
  }

  private static String lag(
      OptionalDouble seconds, String format, String positive, String negative) {
    return seconds.isEmpty()
        ? ""
        : String.format(
            Locale.ROOT,
            format,
            Math.abs(seconds.getAsDouble()),
            seconds.getAsDouble() < 0 ? negative : positive);
  }

  /** One rule's findings as plain lines, at most {@code limit} of them. */
  static String details(Report.Result result, int limit) {
    StringBuilder out = new StringBuilder();
    List<Finding> shown = result.findings().stream().limit(limit).toList();
    for (Finding finding : shown) {
      out.append("  ").append(finding.place()).append('\n');
      out.append("    expected: ").append(finding.expected()).append('\n');
      out.append("    actual:   ").append(finding.actual()).append('\n');
    }
    if (result.failures() > shown.size()) {
      out.append(String.format(Locale.ROOT, "  and %,d more\n", result.failures() - shown.size()));
    }
    return out + "  Fix: " + result.rule().fix() + "\n  Source: " + result.rule().source() + "\n";
  }

  /** Text for an element or a quoted attribute of HTML or XML. */
  static String markup(Object text) {
    return text.toString()
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
