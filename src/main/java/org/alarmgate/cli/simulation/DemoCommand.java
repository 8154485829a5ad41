package org.alarmgate.cli.simulation;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.cli.common.RecordOptions;
import org.alarmgate.cli.common.RecordedStays;
import org.alarmgate.cli.common.StopSignal;
import org.alarmgate.console.Secrets;
import org.alarmgate.server.TemporaryGateway;
import org.alarmgate.simulator.Admission;
import org.alarmgate.simulator.ChartEntry;
import org.alarmgate.simulator.OutcomeReporter;
import org.alarmgate.simulator.Page;
import org.alarmgate.simulator.Scenes;
import org.alarmgate.simulator.SimulatedWard;
import org.alarmgate.simulator.StandInEhr;
import org.alarmgate.simulator.StandInNurseCall;
import org.alarmgate.simulator.Stay;
import org.alarmgate.simulator.Ward;
import org.alarmgate.simulator.WardCamera;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = {
      "Runs the gateway between a simulated ward and stand-ins for nurse call and the EHR,",
      "and prints what becomes of each alarm."
    })
public final class DemoCommand implements Callable<Integer> {
  private static final Pattern DURATION = Pattern.compile("(\\d{1,6})(s|m|h|)");
  private static final Duration ENDLESS = Duration.ofDays(36_500);
  private static final Duration BETWEEN_RECORDS = Duration.ofSeconds(3);

  /** Longer than any hold (S4). */
  private static final Duration LAST_OUTCOME = Duration.ofSeconds(65);

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..*",
      paramLabel = "PATH",
      description = "WFDB records, folders or zips to play in place of the simulated ward.")
  private List<Path> paths = List.of();

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "Stops this long after the first alarm, such as 20s (default: at Ctrl-C).")
  private @Nullable String duration;

  @Option(
      names = "--seed",
      defaultValue = "1",
      description = "Chooses the simulated patients (default: ${DEFAULT-VALUE}).")
  private long seed;

  @Mixin private RecordOptions options;

  private final String token = Secrets.fresh();
  private boolean skippedARecord;

  @Override
  public Integer call() throws IOException {
    Duration limit = duration == null ? ENDLESS : parse(duration);
    Iterator<Admission> admissions = paths.isEmpty() ? SimulatedWard.admissions(seed) : recorded();
    if (!paths.isEmpty() && !admissions.hasNext()) {
      return Exit.BAD_INPUT;
    }
    print(introduction());
    OutcomeReporter reporter =
        new OutcomeReporter(
            this::print, CompletableFuture.delayedExecutor(400, TimeUnit.MILLISECONDS));
    try (StopSignal stop = new StopSignal()) {
      play(admissions, limit, reporter, stop);
      boolean faultless = reporter.finish();
      return skippedARecord ? Exit.BAD_INPUT : faultless ? Exit.OK : Exit.CHECK_FAILED;
    }
  }

  private void play(
      Iterator<Admission> admissions, Duration limit, OutcomeReporter reporter, StopSignal stop)
      throws IOException {
    Clock clock = Clock.systemUTC();
    Scenes scenes = new Scenes(clock);
    // The first patient is simulated while the gateway starts.
    CompletableFuture<Boolean> first = CompletableFuture.supplyAsync(admissions::hasNext);
    try (var nurseCall = new StandInNurseCall(clock, message -> reporter.paged(Page.of(message)));
        var ehr = new StandInEhr(bundle -> reporter.charted(ChartEntry.of(bundle)));
        var camera = new WardCamera(scenes);
        var gateway = new TemporaryGateway(settings(nurseCall, ehr, camera))) {
      print("Console: %s#token=%s%n%n".formatted(gateway.url(), token));
      first.join();
      stop.runUntilRaised(
          () -> {
            Duration left =
                new Ward(clock, gateway.port(), reporter, scenes).run(admissions, limit);
            reporter.awaitAll(Collections.min(List.of(left, LAST_OUTCOME)));
          });
      print("Stopping. The gateway sends on any alarm that it still holds.%n%n".formatted());
    }
  }

  private Map<String, String> settings(
      StandInNurseCall nurseCall, StandInEhr ehr, WardCamera camera) {
    Map<String, String> settings =
        new HashMap<>(
            Map.of("mode", "delay", "nurse-call.url", nurseCall.url(), "ehr.url", ehr.url()));
    settings.put("api.token", token);
    if (paths.isEmpty()) {
      settings.putAll(camera.settings());
    }
    return settings;
  }

  private String introduction() {
    String ward =
        paths.isEmpty()
            ? "The ward is simulated: no patient or signal is real, nor the camera at bed "
                + WardCamera.BED
                + "."
            : "The monitors are simulated, and play your records.";
    return """
        Alarmgate demo. %s
        The gateway and its model are the real ones; nurse call and the EHR are stand-ins.
        An alarm that looks false is held for a few seconds, in case it ends by itself.
        So is a limit alarm, unless its value is far out or getting worse.
        Asystole, fibrillation and technical alarms are never held.%s

        """
        .formatted(ward, duration == null ? " Ctrl-C stops." : "");
  }

  /** A record that cannot be used is reported and passed over. */
  private Iterator<Admission> recorded() {
    RecordedStays stays = options.stays(paths, Optional.empty(), Optional.empty());
    AtomicLong count = new AtomicLong();
    return stays.records().stream()
        .map(record -> read(stays, record))
        .filter(Optional::isPresent)
        .map(
            stay ->
                new Admission(BETWEEN_RECORDS.multipliedBy(count.getAndIncrement()), stay.get()))
        .iterator();
  }

  private Optional<Stay> read(RecordedStays stays, RecordedStays.Named record) {
    try {
      return Optional.of(stays.read(record));
    } catch (BadInputException e) {
      spec.commandLine().getErr().println("alarmgate: " + e.getMessage());
      skippedARecord = true;
      return Optional.empty();
    }
  }

  private static Duration parse(String text) {
    Matcher parts = DURATION.matcher(text);
    if (!parts.matches() || Long.parseLong(parts.group(1)) == 0) {
      throw new BadInputException(
          "--duration: is '" + text + "', expected a time above zero, such as 20s, 5m or 1h");
    }
    long count = Long.parseLong(parts.group(1));
    return switch (parts.group(2)) {
      case "h" -> Duration.ofHours(count);
      case "m" -> Duration.ofMinutes(count);
      default -> Duration.ofSeconds(count);
    };
  }

  private void print(String text) {
    PrintWriter out = spec.commandLine().getOut();
    out.print(text);
    out.flush();
  }
}
