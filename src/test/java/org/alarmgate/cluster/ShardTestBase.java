package org.alarmgate.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.intake.Beds;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Outboxes;
import org.alarmgate.ledger.cluster.ClusterDatabase;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.ManualLoop;
import org.alarmgate.testing.Servers;
import org.alarmgate.testing.TestAlarms;
import org.alarmgate.testing.TestPipelines;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Nodes of a cluster with one shard, on a manual clock and bus and a real PostgreSQL. */
abstract class ShardTestBase {
  static final Hl7 BED = Hl7.bed("1");

  final ManualLoop loop = new ManualLoop();
  final ClusterClock clock = new ClusterClock(loop::nanos, Hl7.T0.toEpochMilli());
  private final List<ClusterDatabase> opened = new ArrayList<>();
  private PostgresLogin login;
  private long offset;

  @BeforeEach
  void createDatabase() {
    login = Servers.database();
  }

  @AfterEach
  void close() {
    opened.forEach(ClusterDatabase::close);
  }

  /** As another node makes it of a message that it has just received. */
  AlarmEnvelope envelope(String message) {
    return AlarmEnvelope.of(TestAlarms.arrival(message, loop), "receiver/1", clock);
  }

  /** The part of {@link ClusterNode} that owns shards. */
  final class Node {
    final ManualBus bus = new ManualBus(clock);
    final Dispatcher dispatcher =
        new Dispatcher(loop::nanos, loop.clock, new Meters(new SimpleMeterRegistry()));
    final ClusterDatabase database;
    final ShardManager shards;

    Node(String id) {
      Beds beds = new Beds();
      database = new ClusterDatabase(login, 1, beds.census());
      opened.add(database);
      database.prepare();
      dispatcher.declare(new Destination("nurse-call", Destination.Role.PAGER));
      AlarmTracker.Factory trackers = TestAlarms.trackers(beds.histories(), loop.clock);

      ShardSignalConsumer signals =
          new ShardSignalConsumer(beds, new ShardRouter(bus, 1, clock), clock, loop::nanos);
      shards =
          new ShardManager(
              id,
              database,
              bus,
              signals,
              shard ->
                  new ShardAlarmConsumer(
                      shard,
                      bus,
                      database.census(),
                      beds,
                      signals,
                      clock,
                      loop,
                      Duration.ofSeconds(1)),
              (shard, leased) ->
                  new ShardOwnership(
                      TestPipelines.of(dispatcher, trackers, loop),
                      leased,
                      leased,
                      loop,
                      Runnable::run),
              clock,
              loop);
    }

    /** The group gives it the shard, and it takes out the lease. */
    Node takeShard() {
      bus.confirmed = Set.of(0);
      shards.assigned(Set.of(0));
      shards.renewLeases();
      return this;
    }

    void read(AlarmEnvelope envelope) {
      read(envelope.bytes());
    }

    void read(byte[] record) {
      shards.envelope(0, offset++, record);
      loop.advance(Duration.ZERO);
    }

    /** The 20 s before the alarms of these tests, and then an envelope's marker. */
    void readSignalUpTo(AlarmEnvelope envelope) {
      SignalRecord record = new SignalRecord();
      TestAlarms.items(BED.waves(-20, 0)).forEach(item -> record.signal(item, true));
      record.marker(envelope.id(), envelope.content().orElseThrow().alarm().origin());
      shards.signal(0, clock.millis(), record.bytes());
    }

    /** Gives it a VT that it then holds. */
    AlarmEnvelope holdAlarm() {
      AlarmEnvelope envelope = envelope(BED.alarm(Hl7.VT, "A", "start", 0));
      shards.rebuilt(0);
      readSignalUpTo(envelope);
      read(envelope);
      assertThat(shards.ownership(0).orElseThrow().tracker().heldCount()).isEqualTo(1);
      return envelope;
    }

    /** What the cluster's ledger has ready for nurse call. */
    List<Outcome> pages() {
      Outboxes outboxes = database.ledger().outboxes();
      return outboxes.ready().stream().map(entry -> outboxes.message(entry).outcome()).toList();
    }

    int queued() {
      return dispatcher.statuses().get(0).waiting();
    }
  }
}
