package org.alarmgate.cli.gateway;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Optional;
import java.util.stream.Collectors;
import org.alarmgate.cli.common.Configuration;
import org.alarmgate.config.PolicyFile;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.console.Span;
import org.alarmgate.console.Table;
import org.alarmgate.console.WhatIfSummary;
import org.alarmgate.input.Value;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.model.OnnxScorer;
import org.alarmgate.policy.Policy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code alarmgate what-if}. It only reads the ledger, so the gateway may be running. */
@Command(
    name = "what-if",
    description =
        "Runs stored alarms through a policy or model in delay mode, and prints the pages avoided, the delay added and each true alarm held.")
public final class WhatIfCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private Configuration configuration;

  @Option(
      names = "--policy",
      paramLabel = "FILE",
      description = "The proposed policy (default: the configuration's).")
  private @Nullable Path policy;

  @Option(
      names = "--model",
      paramLabel = "DIR",
      description = "A model to judge the stored strips (default: the recorded verdicts).")
  private @Nullable Path model;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Such as 2026-03-01 or 2026-03-01T08:00 (default: the first alarm).")
  private String from = "";

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "A date counts in full (default: the last alarm).")
  private String to = "";

  @Override
  public void run() {
    Settings settings = configuration.settings();
    Value zoneName = settings.get(Setting.TIME_ZONE);
    ZoneId zone = zoneName.text().isEmpty() ? ZoneId.systemDefault() : zoneName.zone();
    Span span = Span.of(new Value("--from", from), new Value("--to", to), zone);
    Policy proposed =
        policy == null ? new SiteFiles(configuration.folder()).policy() : PolicyFile.read(policy);
    try (Ledger reader =
            Configuration.login(settings)
                .map(Ledger::read)
                .orElseGet(() -> Ledger.read(Path.of(settings.get(Setting.DATA_DIR).text())));
        OnnxScorer scorer = model == null ? null : OnnxScorer.load(model)) {
      spec.commandLine()
          .getOut()
          .print(
              WhatIfSummary.run(reader, proposed, Optional.ofNullable(scorer), span, zone)
                  .tables()
                  .stream()
                  .map(Table::text)
                  .collect(Collectors.joining("\n")));
    }
  }
}
