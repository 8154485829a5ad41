package org.alarmgate.conformance.report;

import org.alarmgate.alarm.Words;
import org.alarmgate.conformance.Report;

/** The forms of a report. */
public enum ReportFormat {
  TEXT,
  HTML,
  JUNIT,
  JSON;

  public String write(Report report) {
    return switch (this) {
      case TEXT -> TextReport.of(report);
      case HTML -> HtmlPage.of(report);
      case JUNIT -> JunitReport.of(report);
      case JSON -> JsonReport.of(report);
    };
  }

  @Override
  public String toString() {
    return Words.of(this);
  }
}
