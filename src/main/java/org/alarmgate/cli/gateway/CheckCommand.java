package org.alarmgate.cli.gateway;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.cli.common.Configuration;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.cli.common.PatientArgument;
import org.alarmgate.config.ClusterSettings;
import org.alarmgate.config.Exposure;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.config.Tls;
import org.alarmgate.feed.Dialect;
import org.alarmgate.gateway.site.BedCoverage;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.input.Value;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.query.Search;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.policy.Mode;
import org.alarmgate.server.StandaloneGateway;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code alarmgate check}. */
@Command(
    name = "check",
    description =
        "Validates settings, routes, policy, dialects, assignments and models without starting.")
public final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private Configuration configuration;

  @Option(
      names = "--connect",
      description = "Also tries each destination, without sending an alarm.")
  private boolean connect;

  @Option(
      names = "--patient",
      paramLabel = "ID",
      description =
          "Implies --connect, and looks for this patient in each EHR: "
              + PatientArgument.FORMS
              + ".")
  private @Nullable String patient;

  @Override
  public Integer call() throws InterruptedException {
    Optional<PatientId> sought =
        Optional.ofNullable(patient)
            .map(text -> PatientArgument.parse(new Value("--patient", text)));
    Path folder = configuration.folder();
    StandaloneGateway.requireFolder(folder);
    PrintWriter out = spec.commandLine().getOut();
    try {
      Settings settings = configuration.settings();
      Exposure.check(settings);
      var unused = Tls.read(settings);
      boolean node = ClusterSettings.isCluster(settings);
      out.println(
          "settings: ok, mode "
              + settings.get(Setting.MODE).word(Mode.class)
              + (node ? ", as a node of a cluster" : ""));
      Optional<Path> shadow =
          Optional.of(settings.get(Setting.MODEL_SHADOW).text())
              .filter(text -> !text.isEmpty())
              .map(Path::of);
      BedCoverage beds;
      try (SiteConfiguration site =
          new SiteConfiguration(
              Optional.of(folder),
              Optional.of(Path.of(settings.get(Setting.MODEL).text())),
              shadow)) {
        out.println("policy:      ok, " + site.policy().rules().size() + " rules");
        out.println(
            "dialects:    ok, "
                + site.dialects().stream().map(Dialect::name).collect(Collectors.joining(", ")));
        out.println("assignments: ok, " + site.roster().assignments().size() + " rows");
        site.roster().warnings().forEach(warning -> out.println("WARNING:     " + warning));
        beds = site.coverage();
        out.println("beds:        ok, " + site.bedNames().rows().size() + " rows");
        out.println(
            "model:       ok, "
                + site.model().model()
                + site.shadowModelName().map(name -> ", shadow " + name).orElse(""));
      }
      StandaloneGateway.Checked routes = StandaloneGateway.check(folder, settings);
      out.println("routes:      ok, " + String.join(", ", routes.routeIds()));
      Stream.of(
              routes.warnings(),
              beds.warnings(routes.outboxes()),
              unmatchedInLedger(settings, beds))
          .flatMap(List::stream)
          .forEach(warning -> out.println("WARNING:     " + warning));
      boolean fine =
          !(connect || sought.isPresent())
              || StandaloneGateway.checkReceivers(folder, settings, sought, out::println);
      return fine ? Exit.OK : Exit.CHECK_FAILED;
    } catch (BadInputException e) {
      spec.commandLine().getErr().println("alarmgate: " + e.getMessage());
      return Exit.CHECK_FAILED;
    }
  }

  /** Of the beds that have had an alarm on this machine. */
  private static List<String> unmatchedInLedger(Settings settings, BedCoverage beds) {
    Path folder = Path.of(settings.get(Setting.DATA_DIR).text());
    if (!Ledger.exists(folder)) {
      return List.of();
    }
    try (Ledger ledger = Ledger.read(folder)) {
      return new Search(ledger)
          .beds().stream()
              .flatMap(bed -> beds.unmatched(bed).stream())
              .distinct()
              .map(line -> line + ", and has had alarms")
              .toList();
    } catch (BadInputException | LedgerException ofAnEarlierRelease) {
      // The gateway upgrades it when it starts, and a check changes nothing.
      return List.of();
    }
  }
}
