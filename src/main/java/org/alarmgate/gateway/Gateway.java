package org.alarmgate.gateway;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.function.LongSupplier;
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
import org.alarmgate.gateway.paging.PagerReports;
import org.alarmgate.gateway.paging.PagingService;
import org.alarmgate.gateway.paging.StatusReports;
import org.alarmgate.gateway.runtime.AwakeClock;
import org.alarmgate.gateway.runtime.LocalProblems;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.runtime.PeriodicTask;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.gateway.steps.ScoringSteps;
import org.alarmgate.gateway.supervision.DeliveryHealth;
import org.alarmgate.gateway.supervision.FeedTracker;
import org.alarmgate.hl7.encode.Acks;
import org.alarmgate.ledger.ConfigChanges;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.paging.Communicator;
import org.alarmgate.support.Threads;
import org.alarmgate.wctp.Replies;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running gateway. Its constructor assembles the packages below this one. Thread-safe. */
public final class Gateway implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);

  private static final Duration HOUSEKEEPING = Duration.ofSeconds(30);
  private static final Duration UPKEEP = Duration.ofSeconds(1);

  private final AwakeClock awake = new AwakeClock(System::nanoTime);
  private final LocalProblems problems;
  private final Beds beds = new Beds();

  private final Clock clock;
  private final Meters meters;
  private final ScoringEngine engine;
  private final ScoringSteps steps;
  private final Dispatcher dispatcher;
  private final StatusReports statusReports;
  private final PagerReports pagerReports;
  private final DeliveryHealth health;
  private final Topology topology;
  private final RejectedMessages rejected;
  private final Hl7Intake hl7;
  private final FhirIntake fhir;
  private final Operations operations;

  private final PeriodicTask housekeeping;
  private final PeriodicTask upkeep;
  private volatile boolean stopping;

  /** Opens the ledger. Declare the destinations, and then {@link #start} it. */
  public Gateway(GatewayOptions options, Topology.Factory topologies) {
    SiteConfiguration site = options.site();
    clock = options.clock();
    LongSupplier nanos = System::nanoTime;
    problems = new LocalProblems(awake::nanos);
    Threads threads = options.threads();
    meters = options.meters();
    engine = new ScoringEngine(options.scoring(), this::recordShadowVerdict, this::recordChange);
    dispatcher = new Dispatcher(awake::nanos, clock, meters);
    statusReports = new StatusReports(engine::reader, beds.census(), clock, nanos, meters, threads);
    PagingService paging =
        new PagingService(
            site::roster, options.paging(), statusReports, clock, nanos, meters, threads);
    FeedTracker feeds = new FeedTracker(awake::nanos, options.limits().feed());
    UnmappedCodes unmapped = new UnmappedCodes(clock, meters, site::dialects, site::unmatched);

    AlarmPipeline.Factory pipelines =
        new AlarmPipeline.Factory(
            dispatcher,
            engine.trackers(beds),
            paging::open,
            engine::modeOf,
            options.limits(),
            problems,
            clock,
            awake::nanos);
    try {
      topology = topologies.open(options, beds, pipelines, statusReports, feeds, unmapped);
    } catch (RuntimeException e) {
      statusReports.close();
      engine.close();
      throw e;
    }

    health = new DeliveryHealth(dispatcher::states, topology::isStoreFailing);
    Intake intake = new Intake(beds, feeds, unmapped, health, clock, nanos, meters);
    rejected = new RejectedMessages(options.dataDir(), clock, threads);
    pagerReports = new PagerReports(topology::ledger, statusReports, clock, meters, threads);
    hl7 =
        new Hl7Intake(
            engine::reader,
            intake,
            topology.sink(),
            statusReports,
            pagerReports,
            rejected,
            new Acks(clock),
            meters);
    fhir = new FhirIntake(clock, intake, topology.sink(), rejected, meters);
    steps =
        topology
            .stepTarget()
            .map(target -> engine.steps(intake, target))
            .orElseGet(engine::openUnrecordedSteps);
    LedgerUpkeep ledgerUpkeep = new LedgerUpkeep(topology::ledger, beds, options.dataDir(), clock);
    operations = new Operations(options, topology, dispatcher, ledgerUpkeep);

    meters.gauge("beds", "Beds heard from in the last five minutes", beds.histories()::size);

    site.recordAll(topology::recordChange, clock.instant());
    recordChange(new ConfigChanges.Change(clock.instant(), "mode", "", options.mode().toString()));
    upkeep = new PeriodicTask(threads, "upkeep", UPKEEP, ledgerUpkeep::run);

    housekeeping = new PeriodicTask(threads, "housekeeping", HOUSEKEEPING, this::housekeeping);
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

  public ScoringSteps steps() {
    return steps;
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
        new OutboxWorker(
            outbox.with(operations.options().site()::bedNames),
            dispatcher,
            sender,
            clock,
            awake::nanos,
            meters),
        problems,
        operations.options().threads());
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

  /**
   * Why the gateway cannot take alarms, if it cannot. One that only scores for others needs no
   * destination.
   */
  public Optional<String> problem(boolean needsDestination) {
    if (stopping) {
      return Optional.of("stopping");
    }
    if (topology.isStoreFailing()) {
      return Optional.of("the ledger cannot be written");
    }
    return health.hasDestination() || !needsDestination
        ? topology.problem()
        : Optional.of("no destination");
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
    steps.close();
    housekeeping.close();
    upkeep.close();
    engine.close();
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
