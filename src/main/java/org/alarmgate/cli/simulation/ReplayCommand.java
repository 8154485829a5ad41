package org.alarmgate.cli.simulation;

import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.cli.common.RecordOptions;
import org.alarmgate.cli.common.RecordedStays;
import org.alarmgate.config.Setting;
import org.alarmgate.input.Value;
import org.alarmgate.server.playback.CapturedFeed;
import org.alarmgate.server.playback.FeedPlayer;
import org.alarmgate.simulator.Monitor;
import org.alarmgate.simulator.Pace;
import org.alarmgate.simulator.Stay;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "replay",
    description = "Plays WFDB records, or captured HL7 and FHIR, to a gateway as monitors would.",
    footer = "Exit 1: the gateway was unreachable or refused a message. Exit 2: unusable input.")
public final class ReplayCommand implements Callable<Integer> {
  private static final int MAX_BEDS = 1000;
  private static final double MIN_SPEED = 0.01;
  private static final double MAX_SECONDS = 7 * 24 * 3600;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "PATH",
      description =
          "WFDB records, folders or zips; or capture, HL7 and FHIR files, or folders of them.")
  private List<Path> paths;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "URL",
      description =
          "The gateway, as mllp://host:port. For captured FHIR, also or only http://host:port/fhir, with any token in ALARMGATE_FHIR_TOKEN.")
  private List<String> to;

  @Option(
      names = "--speed",
      defaultValue = "1",
      paramLabel = "N|max",
      description = "Times real time, or max for as fast as the gateway answers (default: 1).")
  private String speed;

  @Option(
      names = "--beds",
      defaultValue = "16",
      paramLabel = "N",
      description = "How many records play at once (default: ${DEFAULT-VALUE}).")
  private int beds;

  @Option(
      names = "--end-after",
      paramLabel = "SECONDS",
      description =
          "Ends each alarm after this long. Records hold no end, so by default none is sent.")
  private @Nullable Double endAfter;

  @Option(
      names = "--authority",
      paramLabel = "NAME",
      description =
          "Who issued the patients' ids, as a name or an OID (default: another in each run).")
  private @Nullable String authority;

  @Option(
      names = "--retry-for",
      defaultValue = "10",
      paramLabel = "SECONDS",
      description = "How long to resend to a gateway that is away (default: ${DEFAULT-VALUE}).")
  private double retryFor;

  @Mixin private RecordOptions options;

  @Override
  public Integer call() throws InterruptedException {
    List<URI> urls = to.stream().map(ReplayCommand::url).toList();
    Optional<URI> mllp =
        urls.stream().filter(url -> url.getScheme().startsWith("mllp")).findFirst();
    double factor = speed();
    Duration timeout = seconds("--retry-for", retryFor);
    long captures = paths.stream().filter(CapturedFeed::holdsMessages).count();
    if (captures == paths.size()) {
      return playMessages(
          new FeedPlayer.Gateway(
              mllp,
              urls.stream().filter(url -> url.getScheme().startsWith("http")).findFirst(),
              System.getenv().getOrDefault(Setting.FHIR_TOKEN.variable(), "")),
          factor,
          timeout);
    }
    if (captures > 0) {
      throw new BadInputException(
          "expected either WFDB records or captured messages, and not both");
    }
    URI gateway =
        mllp.filter(url -> url.getScheme().equals("mllp"))
            .orElseThrow(
                () -> new BadInputException("--to: expected mllp://host:port for WFDB records"));
    if (beds < 1 || beds > MAX_BEDS) {
      throw new BadInputException("--beds: expected 1 to " + MAX_BEDS + ", found " + beds);
    }
    Optional<Duration> lasts = Optional.ofNullable(endAfter).map(s -> seconds("--end-after", s));
    RecordedStays stays = options.stays(paths, lasts, Optional.ofNullable(authority));
    List<RecordedStays.Named> records = stays.records();

    PrintWriter err = spec.commandLine().getErr();
    ExecutorService threads = Executors.newFixedThreadPool(beds);
    CompletionService<Integer> results = new ExecutorCompletionService<>(threads);
    int exit = Exit.OK;
    int done = 0;
    try (ReplayProgress progress = new ReplayProgress(records.size(), err)) {
      for (RecordedStays.Named record : records) {
        Monitor monitor = new Monitor(gateway.getHost(), gateway.getPort(), timeout);
        var unused =
            results.submit(() -> play(() -> stays.read(record), monitor, factor, progress));
      }
      for (; done < records.size(); done++) {
        exit = Math.max(exit, results.take().get());
      }
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof DeliveryException cause)) {
        throw new IllegalStateException(e);
      }
      err.printf(
          "alarmgate: %s; stopped after %s of %s records%n",
          cause.getMessage(), done, records.size());
      return Exit.CHECK_FAILED;
    } finally {
      threads.shutdownNow();
      threads.awaitTermination(5, TimeUnit.SECONDS);
    }
    return exit;
  }

  /** One record's exit code. A bad record or a NAK is reported and stops no other record. */
  private int play(Supplier<Stay> record, Monitor monitor, double factor, ReplayProgress progress)
      throws DeliveryException, InterruptedException {
    PrintWriter err = spec.commandLine().getErr();
    DoubleConsumer played = progress.forRecord();
    Stay stay;
    try {
      stay = record.get();
    } catch (BadInputException e) {
      progress.println(err, "alarmgate: " + e.getMessage());
      played.accept(1);
      return Exit.BAD_INPUT;
    }
    Pace pace = Pace.fromStart(Clock.systemUTC(), stay, factor);
    Monitor.Counts counts = monitor.play(stay, pace, played);
    String name = stay.origin().bed().bed();
    progress.println(
        spec.commandLine().getOut(),
        "%s: %s alarm at %s s; %s messages accepted, %s refused"
            .formatted(
                name,
                stay.cue().kind(),
                RecordedStays.seconds(stay.cue().at()),
                counts.accepted(),
                counts.refused()));
    counts
        .firstRefusal()
        .ifPresent(why -> progress.println(err, "alarmgate: " + name + ": " + why));
    return counts.refused() == 0 ? Exit.OK : Exit.CHECK_FAILED;
  }

  private static URI url(String text) {
    return new Value("--to", text)
        .url("mllp://host:port or http://host:port/fhir", "mllp", "mllps", "http", "https");
  }

  private int playMessages(FeedPlayer.Gateway gateway, double factor, Duration timeout)
      throws InterruptedException {
    PrintWriter err = spec.commandLine().getErr();
    try (FeedPlayer player =
            new FeedPlayer(gateway, timeout, Clock.system(ZoneId.systemDefault()));
        ReplayProgress progress = new ReplayProgress(1, err)) {
      FeedPlayer.Counts counts =
          player.play(
              paths,
              factor,
              refusal -> progress.println(err, "alarmgate: " + refusal),
              progress.forRecord());
      progress.println(
          spec.commandLine().getOut(),
          "%s messages accepted, %s refused".formatted(counts.accepted(), counts.refused()));
      return counts.refused() == 0 ? Exit.OK : Exit.CHECK_FAILED;
    } catch (DeliveryException e) {
      err.println("alarmgate: " + e.getMessage());
      return Exit.CHECK_FAILED;
    }
  }

  private double speed() {
    if (speed.equalsIgnoreCase("max")) {
      return Double.POSITIVE_INFINITY;
    }
    if (!speed.matches("\\d*\\.?\\d+") || Double.parseDouble(speed) < MIN_SPEED) {
      throw new BadInputException(
          "--speed: expected max or a number from " + MIN_SPEED + " up, found '" + speed + "'");
    }
    return Double.parseDouble(speed);
  }

  private static Duration seconds(String option, double value) {
    if (!(value >= 0 && value <= MAX_SECONDS)) {
      throw new BadInputException(option + ": expected seconds, from 0 to a week, found " + value);
    }
    return Duration.ofMillis(Math.round(value * 1000));
  }
}
