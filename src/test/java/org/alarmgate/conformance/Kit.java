package org.alarmgate.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.alarmgate.conformance.check.Feed;
import org.alarmgate.conformance.check.FileChecker;

/** Runs the kit's shipped rules on texts, and sums up a report for assertions. */
public final class Kit {
  public static final Path FOLDER = Path.of("conformance");
  public static final Rules FILE_RULES = Rules.load(FOLDER, "input", "hl7", "wctp", "fhir");

  private Kit() {}

  /** Checks each text as a file, in UTF-8. */
  public static Report check(Path folder, String... texts) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String text : texts) {
      files.add(Files.writeString(folder.resolve("file" + (files.size() + 1)), text));
    }
    return check(files);
  }

  public static Report check(List<Path> files) {
    RuleCounts counts = new RuleCounts(FILE_RULES, false);
    Feed feed = new Feed(List.of());
    new FileChecker(FOLDER, counts, feed, line -> {}).check(files);
    return counts.report("test", Instant.EPOCH, feed.readiness());
  }

  public static Report report(RuleCounts counts) {
    return counts.report("test", Instant.EPOCH, Optional.empty());
  }

  public static List<String> rules(Report report, Report.Status status) {
    return report.with(status).stream().map(result -> result.rule().id()).toList();
  }

  public static List<String> tripped(Report report) {
    return report.departures().stream().map(result -> result.rule().id()).toList();
  }

  /** Each finding as {@code rule field}. */
  public static List<String> findings(Report report) {
    return report.departures().stream()
        .flatMap(
            r -> r.findings().stream().map(f -> (r.rule().id() + " " + f.place().field()).strip()))
        .toList();
  }

  /** The errors in full, so that a failed assertion says what they are. */
  public static List<String> errors(Report report) {
    return report.with(Report.Status.FAILED).stream()
        .flatMap(r -> r.findings().stream().map(f -> r.rule().id() + " " + f))
        .toList();
  }

  public static List<String> ruleIds(String... sets) {
    return Rules.load(FOLDER, sets).all().stream().map(Rule::id).toList();
  }
}
