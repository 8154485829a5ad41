package org.alarmgate.gateway;

import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.alarmgate.hl7.Acks;
import org.alarmgate.ledger.Commons;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerException;
import org.alarmgate.ledger.Login;
import org.alarmgate.paging.Communicator;
import org.alarmgate.policy.Mode;
import org.alarmgate.signal.Scorer;
import org.alarmgate.wctp.Replies;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running gateway: the parts of this package, put together. Thread-safe. */
public final class Gateway implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);
  private static final Duration RELOAD = Duration.ofMillis(500);

  /**
   * How long trouble may last before it raises a technical alarm (S9). Zero is for ever.
   *
   * @param destination without an answer
   * @param backlog of the oldest message in an outbox
   * @param feed without a message
   */
  public record Patience(Duration destination, Duration backlog, Duration feed) {}

  /**
   * What makes a gateway one node of several.
   *
   * @param node its name, for people
   * @param bus becomes the gateway's to close
   */
  public record Cluster(String node, Login login, int shards, Bus bus) {}

  /**
   * How a gateway is set up.
   *
   * @param site stays the caller's to close
   * @param deadline for a verdict, from an alarm's arrival
   * @param retention how long alarms are kept; zero is for ever
   * @param clock its zone is that of shifts, and of a monitor's time with no offset
   */
  public record Options(
      Path dataDir,
      Mode mode,
      Site site,
      Duration deadline,
      Pager.Rules paging,
      Patience patience,
      Duration retention,
      Interposer interposer,
      Clock clock,
      MeterRegistry registry,
      Optional<Cluster> cluster) {}

  /** Stands between the gateway and its model, as the fault campaign does. */
  @FunctionalInterface
  public interface Interposer {
    Scorer around(Scorer model);
  }

  private final Plant plant;
  private final Core core;
  private final Rejects rejects;
  private final Hl7Intake hl7;
  private final FhirIntake fhir;
  private final Operations operations;
  private final Ticker reloader;
  private volatile boolean stopping;

  /** Opens the ledger. Declare the destinations, and then {@link #start} it. */
  public Gateway(Options options) {
    Clock clock = options.clock();
    Optional<Cluster> cluster = options.cluster();
    Ledger ledger =
        cluster.isPresent()
            ? DataDir.openForNode(options.dataDir())
            : DataDir.openForSole(options.dataDir());
    Optional<Commons> commons = cluster.map(of -> new Commons(of.login(), of.shards()));
    plant = new Plant(options, ledger, commons);
    core =
        cluster.isPresent()
            ? new Node(plant, cluster.get(), commons.orElseThrow())
            : new Sole(plant);

    Meters meters = plant.bench.meters();
    Intake intake =
        new Intake(
            plant.bench,
            core.reception(),
            plant.watchdog,
            plant.unmapped,
            plant.dispatcher::hasDestination);
    rejects = new Rejects(options.dataDir(), clock);
    hl7 =
        new Hl7Intake(plant::reader, intake, plant.statusReports, rejects, new Acks(clock), meters);
    fhir = new FhirIntake(clock, intake, rejects, meters);
    operations = new Operations(options, core);
    options.site().recordAll(core::record, clock.instant());
    reloader =
        new Ticker("reload", RELOAD, () -> options.site().reload(core::record, clock.instant()));
  }

  /** Sends on whatever the last run still owed. Called once, before any message is taken. */
  public void start() {
    core.start();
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

  /** From now on, every alarm is owed to this destination too. */
  public void declare(Destination destination) {
    var unused = plant.dispatcher.declare(destination);
  }

  /** Goes on with the paging through a system that the last run left unfinished. */
  public void declare(String address, Communicator system) {
    plant.dispatcher.declare(address, system);
  }

  /** Starts to deliver a destination's messages. The caller closes the courier. */
  public Courier serve(Destination destination, Format format, Courier.Carrier carrier) {
    return new Courier(
        plant.dispatcher.declare(destination), plant.dispatcher, format, carrier, plant.bench);
  }

  /** Takes a WCTP document that a paging system posts back, and gives the confirmation. */
  public byte[] answerWctp(byte[] posted) {
    try {
      return Replies.answer(posted, core::report);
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
    if (plant.clerk.isFailing()) {
      return Optional.of("the ledger cannot be written");
    }
    return plant.dispatcher.hasDestination() ? core.problem() : Optional.of("no destination");
  }

  /** The first step of a clean stop: every held alarm goes to its outboxes now. */
  public synchronized void windDown() {
    if (!stopping) {
      stopping = true;
      core.windDown();
    }
  }

  @Override
  public void close() {
    windDown();
    reloader.close();
    core.close();
    plant.close();
    rejects.close();
  }
}
