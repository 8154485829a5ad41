package org.alarmgate.gateway;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Priority;
import org.alarmgate.ledger.LedgerException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides whether this node is in the cluster or cut off from it, and says so (S9). */
final class Link implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Link.class);
  private static final String SUBJECT = "watch/node";
  private static final Duration TICK = Duration.ofMillis(200);
  private static final Duration PROBE = Duration.ofSeconds(1);

  /** Of Kafka and PostgreSQL. Under the 5 s that many monitors wait for an ACK. */
  private static final Duration PATIENCE = Duration.ofSeconds(4);

  /** Of a bed's owner: about twice what it takes to replace a dead one. */
  private static final Duration OWNER_PATIENCE = Duration.ofSeconds(15);

  private static final Duration TEST_ROUND = Duration.ofSeconds(5);

  private final Station station;
  private final Plant plant;
  private final ClusterClock clock;
  private final PostOffice office;
  private final Shards shards;
  private final Troubles troubles;
  private final Set<UUID> tests = new HashSet<>();
  private @Nullable Ticker ticker;
  private String lastError = "";
  private long testedAt;
  private volatile boolean prepared;
  private volatile boolean proven;
  private volatile long databaseAt;
  private volatile long kafkaAt;
  private volatile Optional<String> problem = Optional.empty();

  Link(Station station, PostOffice office, Shards shards) {
    this.station = station;
    this.plant = station.plant();
    this.clock = station.clock();
    this.office = office;
    this.shards = shards;
    this.troubles =
        new Troubles(
            plant.bench,
            own -> {
              var unused = office.post(Letter.of(own, station.id(), clock));
            },
            plant.options.patience());
  }

  /** Throws {@link BadInputException} if the settings do not fit the database or the broker. */
  void start() {
    List<UUID> left = plant.loop.ask(office::load);
    Optional<String> failure = Optional.empty();
    try {
      station.commons().prepare();
      hearDatabase();
      Map<UUID, Boolean> settled = station.commons().ledger().receipts().settled(left);
      plant.loop.execute(() -> office.swept(settled));
      station.bus().prepare();
      prepared = true;
    } catch (LedgerException | IOException e) {
      warn(e);
      failure =
          Optional.of(
              e instanceof IOException ? "Kafka does not answer" : "PostgreSQL does not answer");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("stopped while starting", e);
    }
    Optional<String> why = failure;
    CompletableFuture.runAsync(
            () -> {
              plant.ledger.outboxes().ready().forEach(plant.dispatcher::dispatch);
              plant.desk.recover(plant.ledger, alarm -> troubles.resume(alarm, SUBJECT));
              why.ifPresentOrElse(this::cut, this::rejoin);
            },
            plant.loop)
        .join();
    plant.loop.every(TICK, this::check);
    plant.loop.every(PROBE, this::probeKafka);
    ticker = new Ticker("link", TICK, this::tick);
  }

  /** Why the node is cut off, if it is. */
  Optional<String> problem() {
    return problem;
  }

  /** Whether it has yet to find out if alarms get through. */
  boolean isJoining() {
    return !proven && problem.isEmpty();
  }

  List<String> troubles() {
    return troubles.texts();
  }

  @Override
  public void close() {
    if (ticker != null) {
      ticker.close();
    }
  }

  /** On a thread of its own, since it waits for the database. */
  private void tick() {
    try {
      if (!prepared) {
        station.commons().prepare();
        station.bus().prepare();
        prepared = true;
      }
      hearDatabase();
      shards.join();
      if ((problem.isPresent() || !proven) && shards.hasJoined()) {
        test();
      }
      if (problem.isEmpty()) {
        sweep();
      }
      lastError = "";
    } catch (LedgerException | BadInputException | IOException e) {
      warn(e);
      if (isOver(databaseAt, PATIENCE)) {
        // Another node may still reach the database.
        shards.leave();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void hearDatabase() {
    clock.follow(station.commons()::millis);
    station.commons().movements().catchUp();
    databaseAt = clock.awake();
  }

  private void sweep() {
    List<UUID> letters = plant.loop.ask(office::toSweep);
    if (!letters.isEmpty()) {
      Map<UUID, Boolean> settled = station.commons().ledger().receipts().settled(letters);
      plant.loop.execute(
          () -> {
            if (!office.isCutOff()) {
              var unused = Intake.succeeds(() -> office.swept(settled));
            }
          });
    }
  }

  /** Sends an empty letter to every shard. The way is good once each is in the ledger. */
  private void test() {
    if (tests.isEmpty() || isOver(testedAt, TEST_ROUND)) {
      tests.clear();
      testedAt = clock.awake();
      for (int shard = 0; shard < station.cluster().shards(); shard++) {
        Letter letter = Letter.test(station.id(), clock);
        tests.add(letter.id());
        var unused =
            station.bus().send(Bus.Topic.ALARMS, shard, "", clock.millis(), letter.bytes());
      }
      return;
    }
    tests.removeAll(station.commons().ledger().receipts().settled(List.copyOf(tests)).keySet());
    if (tests.isEmpty()) {
      proven = true;
      CompletableFuture.runAsync(this::rejoin, plant.loop).join();
    }
  }

  /** It also keeps the producers' knowledge of the topics fresh, without which a send fails. */
  private void probeKafka() {
    if (prepared) {
      int shard = ThreadLocalRandom.current().nextInt(station.cluster().shards());
      var unusedSignal =
          station.bus().send(Bus.Topic.SIGNAL, shard, "", clock.millis(), new Signals().bytes());
      var unused =
          station
              .bus()
              .send(Bus.Topic.ALARMS, shard, "", clock.millis(), new byte[0])
              .thenRun(() -> kafkaAt = clock.awake());
    }
  }

  private void check() {
    var unused = clock.awake();
    if (problem.isPresent()) {
      announce(problem.get());
    } else if (isOver(databaseAt, PATIENCE)) {
      cut("PostgreSQL does not answer");
    } else if (isOver(kafkaAt, PATIENCE.plus(PROBE))
        || office.longestUnsent().compareTo(PATIENCE) > 0) {
      cut("Kafka does not answer");
    } else if (office.longestUnstored().compareTo(OWNER_PATIENCE) > 0) {
      cut("no node stores its alarms");
    }
  }

  private void cut(String why) {
    problem = Optional.of(why);
    office.cutOff();
    announce(why);
  }

  private void announce(String why) {
    var unused =
        troubles.raise(
            SUBJECT,
            Priority.MEDIUM,
            "Alarmgate: node " + station.cluster().node() + " forwards alarms unscored; " + why);
  }

  private void rejoin() {
    if (office.isCutOff()) {
      // First, so that the node's own ledger has the end too, and no restart sends another.
      troubles.end(SUBJECT);
      office.handOver();
      kafkaAt = clock.awake();
      databaseAt = kafkaAt;
      problem = Optional.empty();
    }
  }

  private boolean isOver(long since, Duration limit) {
    return clock.awake() - since > limit.toMillis();
  }

  private void warn(Exception failure) {
    String error = String.valueOf(failure.getMessage());
    if (!error.equals(lastError)) {
      lastError = error;
      LOG.warn("{}", error);
    }
  }
}
