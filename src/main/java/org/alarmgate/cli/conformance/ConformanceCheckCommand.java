package org.alarmgate.cli.conformance;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.alarmgate.conformance.RuleCounts;
import org.alarmgate.conformance.check.Feed;
import org.alarmgate.conformance.check.FileChecker;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.server.Home;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code alarmgate conformance check}. */
@Command(
    name = "check",
    description =
        "Checks captured HL7, WCTP and FHIR messages, and says whether the feed's alarms can be scored.")
final class ConformanceCheckCommand implements Callable<Integer> {
  @Mixin private ConformanceOutput output;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Files or folders, in the order of capture. HL7 may be framed or not.")
  private List<Path> files;

  @Override
  public Integer call() {
    // HAPI's parser logs what it cannot read, which the report says with patient details masked.
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.ca.uhn.fhir.parser", "off");
    RuleCounts ruleCounts = output.begin(files, "input", "hl7", "wctp", "fhir");
    Feed feed = new Feed(SiteConfiguration.dialects(Optional.of(Home.resolve("routes"))));
    new FileChecker(ConformanceCommand.kit(), ruleCounts, feed, output::say).check(files);
    String more = files.size() == 1 ? "" : " and " + (files.size() - 1) + " more";
    return output.finish(ruleCounts, "check " + files.get(0) + more, feed.readiness());
  }
}
