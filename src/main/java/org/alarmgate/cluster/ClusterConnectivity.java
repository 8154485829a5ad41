package org.alarmgate.cluster;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Priority;
import org.alarmgate.gateway.intake.Intake;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.gateway.runtime.PeriodicTask;
import org.alarmgate.gateway.runtime.Problem;
import org.alarmgate.gateway.supervision.TechnicalAlarms;
import org.alarmgate.ledger.cluster.ClusterDatabase;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.support.Threads;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides whether this node is in the cluster or cut off from it, and says so (S9). */
final class ClusterConnectivity implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterConnectivity.class);
  private static final String SUBJECT = "watch/node";
  private static final String NO_DATABASE = "PostgreSQL does not answer";
  private static final Duration TICK = Duration.ofMillis(200);
  private static final Duration PROBE = Duration.ofSeconds(1);

  /** With two ticks, a database that hangs is noticed within 2 s, as a disk is (S9). */
  private static final Duration STALL = Duration.ofMillis(1500);

  /** Of Kafka, and for giving up the shards. Under the 5 s that many monitors wait for an ACK. */
  private static final Duration TIMEOUT = Duration.ofSeconds(4);

  /** Of a bed's owner: about twice what it takes to replace a dead one. */
  private static final Duration OWNER_TIMEOUT = Duration.ofSeconds(15);

  private static final Duration PROBE_ROUND = Duration.ofSeconds(5);

  private final String nodeName;
  private final ClusterDatabase database;
  private final ShardRouter router;
  private final ClusterClock clock;
  private final EventLoop loop;
  private final SpoolingPublisher publisher;
  private final ShardManager shards;
  private final TechnicalAlarms technicalAlarms;
  private final Set<UUID> probes = new HashSet<>();
  private @Nullable PeriodicTask periodicTask;
  private String lastError = "";
  private long probedAt;
  private volatile boolean prepared;
  private volatile boolean proven;

  /** Since when the database has left a question unanswered. */
  private volatile OptionalLong askedAt = OptionalLong.empty();

  private volatile long kafkaAt;
  private volatile Optional<String> problem = Optional.empty();

  ClusterConnectivity(
      String nodeName,
      ClusterDatabase database,
      ShardRouter router,
      ClusterClock clock,
      EventLoop loop,
      SpoolingPublisher publisher,
      ShardManager shards,
      TechnicalAlarms technicalAlarms) {
    this.nodeName = nodeName;
    this.database = database;
    this.router = router;
    this.clock = clock;
    this.loop = loop;
    this.publisher = publisher;
    this.shards = shards;
    this.technicalAlarms = technicalAlarms;
  }

  /**
   * Throws {@link BadInputException} if the settings do not fit the database or the broker.
   *
   * @param recover picks up the node's own ledger, once what the cluster has of it is known
   */
  void start(Supplier<List<Alarm>> recover, Threads threads) {
    List<UUID> left = loop.call(publisher::load);
    Optional<String> failure = Optional.empty();
    try {
      database.prepare();
      pollDatabase();
      Map<UUID, Boolean> settled = database.receipts().settled(left);
      loop.execute(() -> publisher.takeReceipts(settled));
      router.prepare();
      prepared = true;
    } catch (LedgerException | IOException e) {
      warn(e);
      failure = Optional.of(e instanceof IOException ? "Kafka does not answer" : NO_DATABASE);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("stopped while starting", e);
    }
    Optional<String> why = failure;
    CompletableFuture.runAsync(
            () -> {
              recover.get().forEach(alarm -> technicalAlarms.resume(alarm, SUBJECT));
              why.ifPresentOrElse(this::cutOff, this::rejoin);
            },
            loop)
        .join();
    loop.every(TICK, this::check);
    loop.every(PROBE, this::probeKafka);
    periodicTask = new PeriodicTask(threads, "connectivity", TICK, this::tick);
  }

  /** Why the node is cut off, if it is. */
  Optional<String> problem() {
    return problem;
  }

  /** Whether it has yet to find out if alarms get through. */
  boolean isJoining() {
    return !proven && problem.isEmpty();
  }

  List<String> technicalAlarms() {
    return technicalAlarms.texts();
  }

  @Override
  public void close() {
    if (periodicTask != null) {
      periodicTask.close();
    }
  }

  /** On a thread of its own, since it waits for the database. */
  private void tick() {
    try {
      if (!prepared) {
        database.prepare();
        router.prepare();
        prepared = true;
      }
      pollDatabase();
      shards.join();
      if ((problem.isPresent() || !proven) && shards.hasJoined()) {
        probeShards();
      }
      if (problem.isEmpty()) {
        pollReceipts();
      }
      lastError = "";
    } catch (LedgerException | BadInputException | IOException e) {
      warn(e);
      if (problem.isEmpty() && e instanceof LedgerException && database.refusesConnections()) {
        // No owner can end a hold now, so there is nothing to wait for (S4).
        loop.execute(() -> cutOff(NO_DATABASE));
      }
      if (isUnanswered(TIMEOUT)) {
        // Another node may still reach the database.
        shards.leave();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void pollDatabase() {
    var unused =
        ask(
            () -> {
              clock.follow(database::millis);
              database.census().catchUp();
              return true;
            });
  }

  private <T> T ask(Supplier<T> question) {
    if (askedAt.isEmpty()) {
      askedAt = OptionalLong.of(clock.awake());
    }
    T answer = question.get();
    askedAt = OptionalLong.empty();
    return answer;
  }

  private boolean isUnanswered(Duration limit) {
    return askedAt.stream().anyMatch(since -> isOver(since, limit));
  }

  private void pollReceipts() {
    List<UUID> envelopes = loop.call(publisher::awaitingReceipts);
    if (!envelopes.isEmpty()) {
      Map<UUID, Boolean> settled = ask(() -> database.receipts().settled(envelopes));
      loop.execute(
          () -> {
            if (!publisher.isCutOff()) {
              var unused = Intake.succeeds(() -> publisher.takeReceipts(settled));
            }
          });
    }
  }

  /** Sends an empty envelope to every shard. Alarms get through once each is in the ledger. */
  private void probeShards() {
    if (probes.isEmpty() || isOver(probedAt, PROBE_ROUND)) {
      probes.clear();
      probedAt = clock.awake();
      for (int shard = 0; shard < router.shards(); shard++) {
        AlarmEnvelope envelope = publisher.newProbe();
        probes.add(envelope.id());
        var unused = router.send(MessageBus.Topic.ALARMS, shard, envelope.bytes());
      }
      return;
    }
    probes.removeAll(database.receipts().settled(List.copyOf(probes)).keySet());
    if (probes.isEmpty()) {
      proven = true;
      CompletableFuture.runAsync(this::rejoin, loop).join();
    }
  }

  /** It also keeps the producers' knowledge of the topics fresh, without which a send fails. */
  private void probeKafka() {
    if (prepared) {
      int shard = ThreadLocalRandom.current().nextInt(router.shards());
      var unusedSignal = router.send(MessageBus.Topic.SIGNAL, shard, new SignalRecord().bytes());
      var unused =
          router
              .send(MessageBus.Topic.ALARMS, shard, new byte[0])
              .thenRun(() -> kafkaAt = clock.awake());
    }
  }

  private void check() {
    var unused = clock.awake();
    if (problem.isPresent()) {
      announce(problem.get());
    } else if (isUnanswered(STALL)) {
      cutOff(NO_DATABASE);
    } else if (isOver(kafkaAt, TIMEOUT.plus(PROBE))
        || publisher.longestUnsent().compareTo(TIMEOUT) > 0) {
      cutOff("Kafka does not answer");
    } else if (publisher.longestUnstored().compareTo(OWNER_TIMEOUT) > 0) {
      cutOff("no node stores its alarms");
    }
  }

  private void cutOff(String why) {
    if (problem.isEmpty()) {
      problem = Optional.of(why);
      publisher.cutOff();
      announce(why);
    }
  }

  private void announce(String why) {
    var unused =
        technicalAlarms.raise(
            new Problem(
                SUBJECT,
                Priority.MEDIUM,
                "node " + nodeName + " forwards alarms unscored; " + why,
                ""));
  }

  private void rejoin() {
    if (publisher.isCutOff()) {
      // First, so that the node's own ledger has the end too, and no restart sends another.
      technicalAlarms.end(SUBJECT);
      publisher.handOver();
      kafkaAt = clock.awake();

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
