package org.alarmgate.cli.model;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.cli.common.Csv;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.cli.common.RecordOptions;
import org.alarmgate.cli.common.TaskProgress;
import org.alarmgate.model.OnnxScorer;
import org.alarmgate.server.Home;
import org.alarmgate.signal.Evidence;
import org.alarmgate.training.Progress;
import org.alarmgate.wfdb.LabelTables;
import org.alarmgate.wfdb.RecordFile;
import org.alarmgate.wfdb.Recording;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "score",
    description = {
      "Scores the alarm in each WFDB record, using nothing after the alarm.",
      "Prints CSV: record,kind,probability,verdict,challenge_answer."
    })
public final class ScoreCommand implements Callable<Integer> {
  private static final int BATCH = 16;

  @Spec private CommandSpec spec;
  @Mixin private RecordOptions options;

  @Parameters(arity = "1..*", paramLabel = "PATH", description = "Records, folders or zips.")
  private List<Path> paths;

  @Option(names = "--model", paramLabel = "DIR", description = "Default: the shipped model.")
  private Path model = Home.resolve("models/default");

  @Option(names = "--reasons", description = "Adds a column with the reason for each verdict.")
  private boolean reasons;

  private final LabelTables tables = new LabelTables(Optional.empty());

  /** A row of the CSV, or why there is none. */
  private record Line(String text, boolean failed) {}

  @Override
  public Integer call() {
    Optional<Kind> given = options.kind();
    Instant alarmAt = Instant.EPOCH.plus(options.offset());
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    boolean failed = false;
    try (OnnxScorer scorer = OnnxScorer.load(model)) {
      List<RecordFile> files = new ArrayList<>();
      for (Path path : paths) {
        try {
          files.addAll(RecordFile.find(path));
        } catch (BadInputException e) {
          err.println("alarmgate: " + e.getMessage());
          failed = true;
        }
      }
      out.println("record,kind,probability,verdict,challenge_answer" + (reasons ? ",reason" : ""));
      // In a terminal the rows themselves show the progress, and a bar would run through them.
      Progress progress = TaskProgress.inTerminal() ? Progress.NONE : new TaskProgress(err);
      int done = 0;
      while (done < files.size()) {
        List<RecordFile> batch = files.subList(done, Math.min(files.size(), done + BATCH));
        for (Line line :
            batch.parallelStream().map(f -> score(scorer, f, given, alarmAt)).toList()) {
          (line.failed ? err : out).println(line.text);
          failed |= line.failed;
          progress.report("scored", ++done, files.size());
        }
      }
    }
    return failed ? Exit.BAD_INPUT : Exit.OK;
  }

  private Line score(OnnxScorer scorer, RecordFile file, Optional<Kind> given, Instant alarmAt) {
    try {
      Recording record = file.read();
      Kind alarm =
          given
              .or(record::kind)
              .or(() -> tables.kindOf(file))
              .orElseThrow(
                  () ->
                      new BadInputException(
                          file + ": names no kind of alarm; give it with --kind"));
      Assessment assessment =
          scorer.assess(alarm, Evidence.at(alarmAt, record.waveforms(Instant.EPOCH)));
      if (assessment.verdict() == Verdict.UNSCORED) {
        spec.commandLine().getErr().println(file + ": unscored: " + assessment.reason());
      }
      String row =
          String.join(
              ",",
              Csv.text(record.name()),
              alarm.toString(),
              probability(assessment),
              assessment.verdict().toString(),
              scorer.manifest().thresholds().challengeAnswer(assessment) ? "1" : "0");
      return new Line(reasons ? row + "," + Csv.text(assessment.reason()) : row, false);
    } catch (BadInputException e) {
      return new Line("alarmgate: " + e.getMessage(), true);
    }
  }

  /** Rounded down, so that the figure never crosses a threshold that the verdict did not. */
  private static String probability(Assessment assessment) {
    return assessment.probability().isEmpty()
        ? ""
        : BigDecimal.valueOf(assessment.probability().getAsDouble())
            .setScale(4, RoundingMode.DOWN)
            .toPlainString();
  }
}
