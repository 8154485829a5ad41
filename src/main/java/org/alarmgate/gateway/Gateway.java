package org.alarmgate.gateway;

import java.time.Clock;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.delivery.OutboxOptions;
import org.alarmgate.gateway.delivery.OutboxWorker;
import org.alarmgate.gateway.delivery.Sender;
import org.alarmgate.gateway.delivery.WorkerThread;
import org.alarmgate.gateway.intake.Beds;
import org.alarmgate.gateway.intake.FhirIntake;
import org.alarmgate.gateway.intake.Hl7Intake;
import org.alarmgate.gateway.intake.Intake;
import org.alarmgate.gateway.intake.RejectedMessages;
import org.alarmgate.gateway.intake.UnmappedCodes;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.lifecycle.HoldPolicy;
import org.alarmgate.gateway.lifecycle.ScoringPool;
import org.alarmgate.gateway.lifecycle.ScoringService;
import org.alarmgate.gateway.lifecycle.ShadowModel;
import org.alarmgate.gateway.paging.PagerReports;
import org.alarmgate.gateway.paging.PagingService;
import org.alarmgate.gateway.paging.StatusReports;
import org.alarmgate.gateway.runtime.AwakeClock;
import org.alarmgate.gateway.runtime.LocalProblems;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.runtime.PeriodicTask;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.gateway.supervision.DeliveryHealth;
import org.alarmgate.gateway.supervision.FeedTracker;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.hl7.encode.Acks;
import org.alarmgate.ledger.ConfigChanges;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.limits.LimitRules;
import org.alarmgate.paging.Communicator;
import org.alarmgate.policy.Mode;
import org.alarmgate.wctp.Replies;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running gateway. Its constructor assembles the packages below this one. Thread-safe. */
public final class Gateway implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);
  private static final Duration RELOAD = Duration.ofMillis(500);
  private static final Duration HOUSEKEEPING = Duration.ofSeconds(30);

  private final AwakeClock awake = new AwakeClock(System::nanoTime);
  private final LocalProblems problems;
  private final Beds beds = new Beds();
  private final ScoringPool scoringPool = new ScoringPool();
  private final Clock clock;
  private final Meters meters;
  private final ShadowModel shadowModel;
  private final Dispatcher dispatcher;
  private final StatusReports statusReports;
  private final PagerReports pagerReports;
  private final DeliveryHealth health;
  private final Topology topology;
  private final RejectedMessages rejected;
  private final Hl7Intake hl7;
  private final FhirIntake fhir;
  private final Operations operations;
  private final PeriodicTask reloader;
  private final PeriodicTask housekeeping;
  private volatile boolean stopping;

  /** Opens the ledger. Declare the destinations, and then {@link #start} it. */
  public Gateway(GatewayOptions options, Topology.Factory topologies) {
    SiteConfiguration site = options.site();
    clock = options.clock();
    LongSupplier nanos = System::nanoTime;
    problems = new LocalProblems(awake::nanos);
    Supplier<Hl7Reader> reader = () -> new Hl7Reader(clock.getZone(), site.dialects());
    meters = options.meters();

    shadowModel = new ShadowModel(site.shadowModel(), this::recordShadowVerdict, meters);
    ScoringService scoring =
        new ScoringService(
            options.scorer(),
            beds.histories(),
            scoringPool,
            shadowModel,
            options.deadline(),
            meters);
    HoldPolicy policy = HoldPolicy.of(options.mode(), site::policy);
    AlarmTracker.Factory trackers =
        (loop, store) ->
            new AlarmTracker(loop, store, scoring, policy, beds.census(), clock, meters);

    dispatcher = new Dispatcher(awake::nanos, clock, meters);
    statusReports = new StatusReports(reader, beds.census(), clock, nanos, meters);
    PagingService paging =
        new PagingService(site::roster, options.paging(), statusReports, clock, nanos, meters);
    FeedTracker feeds = new FeedTracker(awake::nanos, options.limits().feed());
    UnmappedCodes unmapped = new UnmappedCodes(clock, meters);
    Function<AlarmMessage, Mode> modes =
        message ->
            site.policy()
                .modeOf(
                    message.alarm(),
                    LocalDateTime.ofInstant(message.receivedAt(), clock.getZone()),
                    options.mode());
    AlarmPipeline.Factory pipelines =
        new AlarmPipeline.Factory(
            dispatcher,
            trackers,
            paging::open,
            modes,
            options.limits(),
            problems,
            clock,
            awake::nanos);
    try {
      topology = topologies.open(options, beds, pipelines, statusReports, feeds, unmapped);
    } catch (RuntimeException e) {
      statusReports.close();
      throw e;
    }

    health = new DeliveryHealth(dispatcher::states, topology::isStoreFailing);
    Intake intake =
        new Intake(topology.sink(), beds.census(), feeds, unmapped, health, clock, nanos, meters);
    rejected = new RejectedMessages(options.dataDir(), clock);
    pagerReports = new PagerReports(topology::ledger, statusReports, clock, meters);
    hl7 =
        new Hl7Intake(
            reader, intake, statusReports, pagerReports, rejected, new Acks(clock), meters);
    fhir = new FhirIntake(clock, intake, rejected, meters);
    operations = new Operations(options, topology, dispatcher);

    meters.gauge("beds", "Beds heard from in the last five minutes", beds.histories()::size);
    scoringPool.submit(0, LimitRules::warmUp);
    site.recordAll(topology::recordChange, clock.instant());
    reloader =
        new PeriodicTask(
            "reload", RELOAD, () -> site.reload(topology::recordChange, clock.instant()));
    housekeeping = new PeriodicTask("housekeeping", HOUSEKEEPING, this::housekeeping);
  }

  /** Sends on whatever the last run still owed. Called once, before any message is taken. */
  public void start() {
    topology.start();
  }

  public Hl7Intake hl7() {
    return hl7;
  }

  public FhirIntake fhir() {
    return fhir;
  }

  public Operations operations() {
    return operations;
  }

  /** Records an edit of something that the gateway does not watch itself. */
  public void recordChange(ConfigChanges.Change change) {
    topology.recordChange(change);
  }

  /** Where a listener says that it is at its limit. */
  public LocalProblems problems() {
    return problems;
  }

  /** It gets no new alarms. What it is still owed stays in its queue, and is reported. */
  public void remove(String destination) {
    dispatcher.remove(destination);
  }

  /** From now on, the alarms that a destination selects are owed to it. */
  public void declare(Destination destination) {
    var unused = dispatcher.declare(destination);
  }

  /** Goes on with the paging through a system that the last run left unfinished. */
  public void declare(String address, Communicator system) {
    dispatcher.declare(address, system);
  }

  /** Starts to deliver a destination's messages. The caller closes the thread. */
  public WorkerThread serve(OutboxOptions outbox, Sender sender) {
    return new WorkerThread(
        new OutboxWorker(outbox, dispatcher, sender, clock, awake::nanos, meters), problems);
  }

  /** Takes a WCTP document that a paging system posts back, and gives the confirmation. */
  public byte[] answerWctp(byte[] posted) {
    try {
      return Replies.answer(posted, topology::reportPageStatus);
    } catch (LedgerException e) {
      LOG.error("Refusing a page's status: {}", e.getMessage());
      return Replies.internalError();
    }
  }

  /** Why the gateway cannot take alarms, if it cannot. */
  public Optional<String> problem() {
    if (stopping) {
      return Optional.of("stopping");
    }
    if (topology.isStoreFailing()) {
      return Optional.of("the ledger cannot be written");
    }
    return health.hasDestination() ? topology.problem() : Optional.of("no destination");
  }

  /** The first step of a clean stop: every held alarm goes to its outboxes now. */
  public synchronized void releaseAllHolds() {
    if (!stopping) {
      stopping = true;
      topology.releaseAllHolds();
    }
  }

  @Override
  public void close() {
    releaseAllHolds();
    reloader.close();
    housekeeping.close();
    scoringPool.close();
    shadowModel.close();
    pagerReports.close();
    statusReports.close();
    meters.removeGauges();
    topology.close();
    rejected.close();
  }

  private void recordShadowVerdict(UUID alarmId, Assessment assessment) {
    topology.ledger().archive().noteShadow(alarmId, assessment);
  }

  private void housekeeping() {
    beds.histories().expire(System.nanoTime());
  }
}
