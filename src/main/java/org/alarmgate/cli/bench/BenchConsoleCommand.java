package org.alarmgate.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.bench.SimulatedHistory;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.console.Secrets;
import org.alarmgate.mllp.Frame;
import org.alarmgate.server.TemporaryGateway;
import org.alarmgate.simulator.StandInNurseCall;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code alarmgate bench console}. Everything is measured from outside, over HTTP and MLLP. */
@Command(
    name = "console",
    description =
        "Measures searches and reports on a large simulated ledger, and what they do to delivery.",
    footer =
        "It needs about 2 GB of temporary disk for a million alarms. Exit 1: an answer took over 1 s.")
final class BenchConsoleCommand implements Callable<Integer> {
  private static final int DAYS = 365;
  private static final int RUNS = 5;
  private static final double TARGET_MILLIS = 1000;

  /** Quiet and busy rounds take turns, so that other load on the machine falls on both. */
  private static final int ROUNDS = 10;

  private static final int ALARMS_A_ROUND = 50;
  private static final long PAUSE_MILLIS = 20;

  @Spec private CommandSpec spec;

  @Option(
      names = "--alarms",
      defaultValue = "1000000",
      description = "How many are in the ledger (default: ${DEFAULT-VALUE}).")
  private int alarms;

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final String token = Secrets.fresh();
  private final BlockingQueue<Long> arrivals = new LinkedBlockingQueue<>();
  private int sent;

  @Override
  public Integer call() throws Exception {
    if (alarms < 1) {
      throw new BadInputException("--alarms: expected 1 or more, found " + alarms);
    }
    Clock clock = Clock.systemUTC();
    Instant end = clock.instant().minus(Duration.ofHours(1));
    Instant start = end.minus(Duration.ofDays(DAYS));
    PrintWriter err = spec.commandLine().getErr();
    Consumer<Path> fill =
        folder ->
            SimulatedHistory.write(
                folder,
                alarms,
                start,
                end,
                done -> {
                  if (done % 100_000 == 0) {
                    err.println("alarmgate: " + done + " simulated alarms stored");
                  }
                });
    try (var nurseCall = new StandInNurseCall(clock, message -> arrivals.add(System.nanoTime()));
        var gateway =
            new TemporaryGateway(
                Map.of("nurse-call.url", nurseCall.url(), "api.token", token, "time-zone", "UTC"),
                fill)) {
      Map<String, URI> queries = new LinkedHashMap<>();
      queries(LocalDate.ofInstant(start, ZoneOffset.UTC))
          .forEach(
              query ->
                  queries.put(
                      query.getKey(), URI.create(gateway.url() + "api/" + query.getValue())));
      // Loads this HTTP client, and none of the console.
      ask(URI.create(gateway.url() + "health/ready"));
      boolean met = answers(queries);
      delivery(gateway.port(), List.copyOf(queries.values()));
      return met ? Exit.OK : Exit.CHECK_FAILED;
    }
  }

  private static List<Map.Entry<String, String>> queries(LocalDate first) {
    return List.of(
        Map.entry("search: newest", "alarms"),
        Map.entry("search: bed, kind and verdict", "alarms?bed=7&kind=asystole&verdict=uncertain"),
        Map.entry(
            "search: a week, a year ago", "alarms?from=" + first + "&to=" + first.plusDays(6)),
        Map.entry("search: a verdict", "alarms?verdict=unscored"),
        Map.entry("search: a unit", "alarms?unit=SIMULATED-2"),
        Map.entry("search: unknown unit", "alarms?unit=NONE&action=forwarded"),
        Map.entry("search: a bed, no match", "alarms?bed=7&kind=technical&verdict=likely-true"),
        Map.entry(
            "search: a unit, no match",
            "alarms?unit=SIMULATED-1&kind=technical&verdict=likely-true"),
        Map.entry("search: a patient", "alarms?patient=SIMULATED-7"),
        Map.entry("search: a control id", "alarms?controlId=M100"),
        Map.entry("reports: 30 days", "reports"),
        Map.entry("reports: the whole year", "reports?from=" + first),
        Map.entry(
            "reports: one unit's year, CSV", "reports/beds.csv?unit=SIMULATED-1&from=" + first),
        Map.entry("beds that cannot be scored", "unscored"));
  }

  private boolean answers(Map<String, URI> queries) throws IOException, InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        "%d simulated alarms, %d beds, %d days%n%n%-32s %9s %9s%n",
        alarms,
        SimulatedHistory.BEDS,
        DAYS,
        "request, " + RUNS + " times",
        "median ms",
        "worst ms");
    boolean met = true;
    for (Map.Entry<String, URI> query : queries.entrySet()) {
      List<Double> times = new ArrayList<>();
      for (int run = 0; run < RUNS; run++) {
        times.add(ask(query.getValue()));
      }
      out.printf(
          Locale.ROOT,
          "%-32s %9.0f %9.0f%n",
          query.getKey(),
          percentile(times, 50),
          percentile(times, 100));
      met &= percentile(times, 100) <= TARGET_MILLIS;
    }
    return met;
  }

  private void delivery(int port, List<URI> queries) throws Exception {
    List<Double> quiet = new ArrayList<>();
    List<Double> busy = new ArrayList<>();
    ExecutorService reader = Executors.newSingleThreadExecutor();
    AtomicInteger asked = new AtomicInteger();
    try (Socket monitor = new Socket(InetAddress.getLoopbackAddress(), port)) {
      monitor.setTcpNoDelay(true);
      monitor.setSoTimeout(30_000);
      var unusedWarmUp = round(monitor);
      for (int round = 0; round < ROUNDS; round++) {
        quiet.addAll(round(monitor));
        AtomicBoolean over = new AtomicBoolean();
        Future<Integer> reading =
            reader.submit(
                () -> {
                  while (!over.get()) {
                    ask(queries.get(asked.getAndIncrement() % queries.size()));
                  }
                  return asked.get();
                });
        busy.addAll(round(monitor));
        over.set(true);
        reading.get();
      }
    } finally {
      reader.shutdownNow();
    }
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        "%n%-32s %9s %9s%n",
        "monitor to nurse call, " + quiet.size() + " each",
        "median ms",
        "p99 ms");
    out.printf(
        Locale.ROOT,
        "%-32s %9.1f %9.1f%n",
        "console idle",
        percentile(quiet, 50),
        percentile(quiet, 99));
    out.printf(
        Locale.ROOT,
        "%-32s %9.1f %9.1f%n",
        "during " + asked + " requests",
        percentile(busy, 50),
        percentile(busy, 99));
  }

  /** Technical alarms, which wait for no signal: what is left is the path through the ledger. */
  private List<Double> round(Socket monitor) throws IOException, InterruptedException {
    List<Double> times = new ArrayList<>();
    InputStream acks = new BufferedInputStream(monitor.getInputStream());
    for (int i = 0; i < ALARMS_A_ROUND; i++) {
      String alarm =
          """
          MSH|^~\\&|SIMULATED||||||ORU^R40^ORU_R40|%1$s|P|2.6|||AL|NE
          PV1||I|SIMULATED^^%1$s
          OBR|1||%1$s|196616^MDC_EVT_ALARM^MDC
          OBX|1|ST|196880^MDC_EVT_LEAD_OFF^MDC|1.1.1.1.1|Lead off||||||F
          OBX|2|ST|68481^MDC_ATTR_EVENT_PHASE^MDC|1.1.1.1.3|start_only||||||F
          """
              .formatted(++sent);
      long began = System.nanoTime();
      monitor.getOutputStream().write(Frame.wrap(alarm.replace('\n', '\r').getBytes(UTF_8)));
      Long arrived = arrivals.poll(30, TimeUnit.SECONDS);
      if (arrived == null) {
        throw new IOException("an alarm did not reach nurse call");
      }
      times.add((arrived - began) / 1e6);
      acks.skipNBytes(acks.available());
      Thread.sleep(PAUSE_MILLIS);
    }
    return times;
  }

  private double ask(URI url) throws IOException, InterruptedException {
    long began = System.nanoTime();
    HttpResponse<String> response =
        http.send(
            HttpRequest.newBuilder(url).header("Authorization", "Bearer " + token).build(),
            HttpResponse.BodyHandlers.ofString());
    if (response.statusCode() != 200) {
      throw new IOException(url + ": " + response.body());
    }
    return (System.nanoTime() - began) / 1e6;
  }

  private static double percentile(List<Double> values, int percent) {
    return values.stream().sorted().toList().get((values.size() * percent + 99) / 100 - 1);
  }
}
