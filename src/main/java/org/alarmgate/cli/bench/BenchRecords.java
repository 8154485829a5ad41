package org.alarmgate.cli.bench;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.alarmgate.bench.Patients;
import org.alarmgate.wfdb.RecordFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** The parameter that says where a benchmark's waveforms come from. */
final class BenchRecords {
  @Parameters(
      arity = "0..1",
      paramLabel = "RECORDS",
      description = "WFDB records to take waveforms from (default: simulated patients).")
  private @Nullable Path records;

  /** Also prints the line that says what the figures were measured on. */
  Patients load(PrintWriter out) {
    Patients patients = new Patients(records == null ? List.of() : RecordFile.find(records));
    out.println(
        Runtime.getRuntime().availableProcessors()
            + " cores, Java "
            + Runtime.version().feature()
            + ", "
            + patients);
    return patients;
  }
}
