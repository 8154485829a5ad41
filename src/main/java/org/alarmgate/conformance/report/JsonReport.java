package org.alarmgate.conformance.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.alarmgate.conformance.Finding;
import org.alarmgate.conformance.Readiness;
import org.alarmgate.conformance.Report;
import org.alarmgate.gateway.runtime.BedMeters;

/** The report for programs. Keys are only ever added; {@code version} rises if one changes. */
final class JsonReport {
  private JsonReport() {}

  static String of(Report report) {
    ObjectNode json =
        new ObjectMapper()
            .createObjectNode()
            .put("version", 1)
            .put("subject", report.subject())
            .put("time", report.time().toString())
            .put("passed", report.passed())
            .put("messages", report.messageCount())
            .put("errors", report.errors())
            .put("warnings", report.warnings());
    ArrayNode findings = json.putArray("findings");
    for (Report.Result result : report.departures()) {
      for (Finding finding : result.findings()) {
        findings
            .addObject()
            .put("rule", result.rule().id())
            .put("severity", result.rule().severity().toString())
            .put("problem", result.rule().problem())
            .put("location", finding.place().toString())
            .put("input", finding.place().source())
            .put("message", finding.place().message())
            .put("field", finding.place().field())
            .put("expected", finding.expected())
            .put("actual", finding.actual())
            .put("fix", result.rule().fix());
      }
    }
    report.unreadable().forEach(json.putArray("unreadable")::add);
    report.notes().forEach(json.putArray("notes")::add);
    report.readiness().ifPresent(readiness -> readiness(json.putObject("readiness"), readiness));
    ArrayNode rules = json.putArray("rules");
    for (Report.Result result : report.results()) {
      rules
          .addObject()
          .put("id", result.rule().id())
          .put("status", result.status().toString())
          .put("checks", result.checks())
          .put("failures", result.failures())
          .put("title", result.rule().title())
          .put("source", result.rule().source());
    }
    return json.put("notice", Report.NOTICE).toPrettyString() + "\n";
  }

  private static void readiness(ObjectNode json, Readiness readiness) {
    json.put("verdict", readiness.verdict().toString())
        .put("alarms", readiness.alarms())
        .put("scorable", readiness.scorable());
    readiness.missing().forEach(json.putArray("missing")::add);
    ArrayNode beds = json.putArray("beds");
    for (BedMeters.Figures figures : readiness.beds()) {
      ObjectNode bed =
          beds.addObject()
              .put("bed", figures.bed().toString())
              .put("alarms", figures.alarms())
              .put("scorable", figures.scored());
      figures.signalLag().ifPresent(lag -> bed.put("signalLagMs", Math.round(1e3 * lag)));
      figures.pulseLag().ifPresent(lag -> bed.put("pulseLagMs", Math.round(1e3 * lag)));
    }
  }
}
