package org.alarmgate.server.playback;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.capture.CapturedMessage;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.feed.Decoded;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.gateway.AlarmPipeline;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.delivery.OutboxFormat;
import org.alarmgate.gateway.delivery.OutboxOptions;
import org.alarmgate.gateway.delivery.OutboxWorker;
import org.alarmgate.gateway.delivery.Sender;
import org.alarmgate.gateway.intake.Beds;
import org.alarmgate.gateway.intake.Hl7Intake;
import org.alarmgate.gateway.intake.Intake;
import org.alarmgate.gateway.intake.ItemSink;
import org.alarmgate.gateway.intake.LocalItemSink;
import org.alarmgate.gateway.intake.MessageSource;
import org.alarmgate.gateway.intake.UnmappedCodes;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.lifecycle.HoldPolicy;
import org.alarmgate.gateway.lifecycle.ScoringService;
import org.alarmgate.gateway.paging.Pager;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.gateway.runtime.LocalProblems;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.runtime.VirtualEventLoop;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.gateway.supervision.DeliveryHealth;
import org.alarmgate.gateway.supervision.FeedTracker;
import org.alarmgate.gateway.supervision.WatchLimits;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.paging.Communicator;
import org.alarmgate.paging.Recipient;
import org.alarmgate.paging.Roster;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Rule;
import org.alarmgate.server.StubbedRoutes;
import org.alarmgate.server.local.TempResources;
import org.alarmgate.server.playback.DryRunResult.AlarmResult;
import org.alarmgate.server.playback.DryRunResult.Delivery;
import org.alarmgate.support.Failures;
import org.alarmgate.support.Threads;

/**
 * Runs a feed through the gateway's own readers, tracker, ledger and outboxes, on one thread and on
 * virtual time. The ledger is a temporary one, and every receiver takes every message at once.
 */
public final class DryRun {
  /** It is told every change of every alarm. No route can have this name. */
  private static final OutboxOptions OUTCOMES =
      new OutboxOptions(
          new Destination("(outcomes)", Destination.Role.RECORD),
          OutboxFormat.JSON,
          Optional.empty());

  /** Samples and PDFs, which nobody reads in a terminal. */
  private static final Pattern BULK = Pattern.compile("[-\\d.E ^]{200,}+|[\\w+/=]{200,}+");

  private final Settings settings;
  private final SiteConfiguration site;
  private final StubbedRoutes routes;
  private final VirtualEventLoop loop =
      new VirtualEventLoop() {
        @Override
        public void at(long dueNanos, Runnable task) {
          super.at(
              dueNanos,
              () -> {
                task.run();
                deliver();
              });
        }
      };
  private final PlaybackClock clock;
  private final Meters meters = new Meters(new SimpleMeterRegistry());
  private final Dispatcher dispatcher;
  private final List<OutboxWorker> workers = new ArrayList<>();
  private final Map<UUID, String> places = new LinkedHashMap<>();
  private final Map<UUID, List<Outcome>> outcomes = new HashMap<>();
  private final Map<UUID, List<Delivery>> deliveries = new HashMap<>();
  private final Set<UUID> paged = new HashSet<>();
  private final List<String> problems = new ArrayList<>();

  private DryRun(Settings settings, SiteConfiguration site, StubbedRoutes routes) {
    this.settings = settings;
    this.site = site;
    this.routes = routes;
    this.clock = new PlaybackClock(loop::nanos, settings.zone());
    this.dispatcher = new Dispatcher(loop::nanos, clock, meters);
  }

  public static DryRunResult run(List<Path> paths, Path folder, Settings settings)
      throws IOException {
    Path dataDir = Files.createTempDirectory("alarmgate-dry-run");
    try (CapturedFeed feed = new CapturedFeed(paths, settings.zone());
        SiteConfiguration site =
            new SiteConfiguration(
                Optional.of(folder),
                Optional.of(Path.of(settings.get(Setting.MODEL).text())),
                Optional.empty());
        StubbedRoutes routes = new StubbedRoutes(folder, settings);
        Ledger ledger = Ledger.open(dataDir)) {
      return new DryRun(settings, site, routes).play(feed, ledger);
    } finally {
      TempResources.remove(dataDir);
    }
  }

  private DryRunResult play(CapturedFeed feed, Ledger ledger) {
    Beds beds = new Beds();
    AlarmPipeline pipeline = pipeline(beds, ledger);
    Stream.concat(
            Stream.of(OUTCOMES),
            routes.outboxes().stream()
                .sorted(Comparator.comparing(outbox -> outbox.destination().isFallback())))
        .forEach(this::serve);
    var unused = pipeline.load();
    loop.every(
        AlarmTracker.EXPIRY_PERIOD,
        () -> {
          pipeline.tracker().expire();
          beds.histories().expire(loop.nanos());
        });
    UnmappedCodes unmapped = new UnmappedCodes(clock, meters, site::dialects, site::unmatched);
    Intake intake =
        new Intake(
            beds,
            new FeedTracker(loop::nanos, Duration.ZERO),
            unmapped,
            new DeliveryHealth(List::of, () -> false),
            clock,
            loop::nanos,
            meters);
    LocalItemSink sink =
        new LocalItemSink(
            beds,
            pipeline.tracker(),
            loop,
            change -> {},
            () -> CompletableFuture.completedFuture(true),
            clock);
    long count = 0;
    for (Optional<CapturedFeed.Entry> next = feed.next();
        next.isPresent();
        next = feed.next(), count++) {
      CapturedFeed.Entry entry = next.get();
      loop.advance(entry.elapsed().minusNanos(loop.nanos()));
      clock.set(entry.message().at());
      long number = count;
      AtomicInteger within = new AtomicInteger();
      take(
          entry,
          intake,
          (source, nanos) ->
              sink.open(
                  source,
                  nanos,
                  arrival -> {
                    UUID id =
                        UUID.nameUUIDFromBytes(
                            (number + "/" + within.incrementAndGet()).getBytes(UTF_8));
                    var unusedIsNew =
                        pipeline
                            .tracker()
                            .take(
                                arrival,
                                id,
                                message -> {
                                  places.putIfAbsent(message.alarmId(), entry.place());
                                  pipeline.store().accept(message);
                                });
                  }));
      loop.advance(Duration.ZERO);
    }
    loop.advance(Rule.MAX_HOLD.multipliedBy(2));
    Map<UUID, AlarmResult> alarms = new LinkedHashMap<>();
    places.forEach(
        (id, place) ->
            alarms.put(
                id,
                new AlarmResult(
                    place,
                    requireNonNull(outcomes.get(id)),
                    deliveries.getOrDefault(id, List.of()).stream()
                        .sorted(
                            Comparator.comparingInt(Delivery::sequence)
                                .thenComparing(Delivery::outbox))
                        .toList(),
                    paged.contains(id) || dispatcher.pagers().isEmpty())));
    return new DryRunResult(count, alarms, problems, unmapped.list());
  }

  private AlarmPipeline pipeline(Beds beds, Ledger ledger) {
    Mode mode = settings.get(Setting.MODE).word(Mode.class);
    ScoringService scoring =
        new ScoringService(
            site.model(),
            beds.histories(),
            (urgency, job) -> job.run(),
            (id, kind, evidence) -> {},
            Setting.deadline(settings.get(Setting.SCORING_DEADLINE)),
            meters);
    return new AlarmPipeline.Factory(
            dispatcher,
            (onLoop, store) ->
                new AlarmTracker(
                    onLoop,
                    store,
                    scoring,
                    HoldPolicy.of(mode, site::policy),
                    beds.census(),
                    clock,
                    meters),
            (queue, unleased) ->
                new Pagers(
                    queue,
                    site::roster,
                    new Pager.Rules(Duration.ZERO, lastRecipient(), false),
                    (page, first) -> {},
                    clock,
                    loop::nanos,
                    Threads.PLAIN),
            message ->
                site.policy()
                    .modeOf(
                        message.alarm(),
                        LocalDateTime.ofInstant(message.receivedAt(), clock.getZone()),
                        mode),
            new WatchLimits(Duration.ZERO, Duration.ZERO, Duration.ZERO),
            new LocalProblems(loop::nanos),
            clock,
            loop::nanos)
        .open(ledger, ledger, loop, Runnable::run);
  }

  private void take(CapturedFeed.Entry entry, Intake intake, ItemSink sink) {
    CapturedMessage message = entry.message();
    BiConsumer<Decoded, MessageSource> take =
        (decoded, source) -> {
          decoded.fault().ifPresent(fault -> problems.add(entry.place() + ": " + fault));
          var unused = intake.takeForCaller(decoded.items(), source, sink);
        };
    if (entry.isFhir()) {
      take.accept(
          new FhirReader(clock.getZone()).read(message.bytes()),
          MessageSource.fhir(message.bytes()));
      return;
    }
    List<byte[]> routed = List.of();
    try {
      routed =
          message.route().isEmpty()
              ? List.of(message.bytes())
              : routes.receive(message.route(), message.bytes());
    } catch (Exception e) {
      problems.add(entry.place() + ": the route failed before intake: " + Failures.describe(e));
    }
    for (byte[] bytes : routed) {
      Hl7Reader.Result read =
          Hl7Intake.read(
              new Hl7Reader(clock, site.dialects(), site.bedNames()), bytes, message.address());
      take.accept(read.decoded(), MessageSource.hl7(bytes, message.address(), read.dialect()));
    }
  }

  private void serve(OutboxOptions outbox) {
    Sender sender =
        new Sender() {
          @Override
          public Optional<Receipt> send(Attempt attempt) {
            if (outbox.equals(OUTCOMES)) {
              outcomes
                  .computeIfAbsent(attempt.outcome().alarmId(), id -> new ArrayList<>())
                  .add(attempt.outcome());
            }
            return Optional.of(new Receipt(attempt.message(), ""))
                .filter(receipt -> outbox.equals(OUTCOMES) || route(outbox, attempt));
          }

          @Override
          public boolean probe() {
            return true;
          }
        };
    workers.add(
        new OutboxWorker(
            outbox.with(site::bedNames), dispatcher, sender, clock, loop::nanos, meters));
  }

  private void deliver() {
    try {
      for (OutboxWorker worker : workers) {
        worker.sendAllDue();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /** False if the route hands it to nobody. */
  private boolean route(OutboxOptions outbox, Sender.Attempt attempt) {
    Outcome outcome = attempt.outcome();
    List<Delivery> all = deliveries.computeIfAbsent(outcome.alarmId(), id -> new ArrayList<>());
    String name = outbox.destination().name();
    String phase = outcome.alarm().phase().toString();
    try {
      List<StubbedRoutes.Sent> sent = routes.send(outbox, attempt);
      if (sent.isEmpty()) {
        all.add(new Delivery(outcome.sequence(), name, phase + ": its route drops it", ""));
      } else if (outbox.destination().isPager()) {
        paged.add(outcome.alarmId());
      }
      for (StubbedRoutes.Sent each : sent) {
        if (each.pagingSystem().isEmpty() || !isPagedAlready(all, name, outcome)) {
          all.add(
              new Delivery(
                  outcome.sequence(),
                  name,
                  phase + ", to " + each.address(),
                  each.pagingSystem()
                      .map(system -> page(attempt, system))
                      .orElseGet(() -> readable(each.body()))));
        }
      }
      return !sent.isEmpty();
    } catch (Exception e) {
      problems.add(
          places.get(outcome.alarmId())
              + ": the route of "
              + name
              + " failed: "
              + Failures.describe(e));
      return false;
    }
  }

  /**
   * Whether an earlier page still stands for this message. Only an end or a rise in priority pages
   * again.
   */
  private static boolean isPagedAlready(List<Delivery> earlier, String outbox, Outcome outcome) {
    return outcome.end().isEmpty()
        && outcome.alarm().phase() != Phase.ESCALATE
        && earlier.stream()
            .anyMatch(
                each ->
                    each.outbox().equals(outbox)
                        && each.sequence() < outcome.sequence()
                        && !each.text().isEmpty());
  }

  /** With all who would get it in turn, if nobody accepted. */
  private String page(Sender.Attempt attempt, Communicator system) {
    List<String> tiers = new ArrayList<>();
    for (int tier = 0; tier != Roster.LAST_TIER; ) {
      Roster.Tier next =
          site.roster()
              .next(
                  tier,
                  attempt.outcome().alarm().origin().bed(),
                  LocalDateTime.now(clock),
                  lastRecipient());
      tiers.add(next.recipients().stream().map(Recipient::id).collect(Collectors.joining(" and ")));
      tier = next.number();
    }
    return attempt.text().within(system).of(attempt.outcome(), attempt.lateness(), attempt.ended())
        + (attempt.outcome().end().isPresent() && attempt.outcome().sequence() > 1
            ? ""
            : "\nfor " + String.join(", then ", tiers));
  }

  private Recipient lastRecipient() {
    return new Recipient(settings.get(Setting.PAGING_LAST_RECIPIENT).text(), "");
  }

  private static String readable(byte[] body) {
    return BULK.matcher(TextFiles.decode(body))
        .replaceAll(
            bulk ->
                "<%s characters, checksum %s>"
                    .formatted(
                        bulk.group().length(), Integer.toHexString(bulk.group().hashCode())));
  }
}
