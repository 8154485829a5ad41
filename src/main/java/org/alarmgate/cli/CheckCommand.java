package org.alarmgate.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.config.PolicyFile;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.model.OnnxScorer;
import org.alarmgate.policy.Mode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code alarmgate check}. */
@Command(
    name = "check",
    description = "Validates settings, routes, policy and model without starting.")
final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private Configuration configuration;

  @Override
  public Integer call() {
    Path folder = configuration.folder();
    Standalone.requireFolder(folder);
    PrintWriter out = spec.commandLine().getOut();
    try {
      Settings settings = configuration.settings();
      out.println("settings: ok, mode " + settings.get(Setting.MODE).word(Mode.class));
      out.println(
          "policy:   ok, "
              + PolicyFile.read(folder.resolve(RouteFiles.POLICY)).rules().size()
              + " rules");
      try (OnnxScorer scorer = OnnxScorer.load(Path.of(settings.get(Setting.MODEL).text()))) {
        out.println("model:    ok, " + scorer.model());
      }
      out.println("routes:   ok, " + String.join(", ", Standalone.check(folder, settings)));
      return Main.OK;
    } catch (BadInputException e) {
      spec.commandLine().getErr().println("alarmgate: " + e.getMessage());
      return Main.CHECK_FAILED;
    }
  }
}
