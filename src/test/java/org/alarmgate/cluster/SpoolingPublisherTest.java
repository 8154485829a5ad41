package org.alarmgate.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.feed.Histories;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.cluster.Spool;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.ManualLoop;
import org.alarmgate.testing.TestAlarms;
import org.alarmgate.testing.TestPipelines;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The publisher on a manual clock and bus, with a real ledger on the node's disk. */
class SpoolingPublisherTest {
  private final ManualLoop loop = new ManualLoop();
  private final ClusterClock clock = new ClusterClock(loop::nanos, Hl7.T0.toEpochMilli());
  private final ManualBus bus = new ManualBus(clock);
  @TempDir Path folder;
  private Ledger ledger;
  private LocalForwarder forwarder;
  private SpoolingPublisher publisher;

  @BeforeEach
  void join() {
    open();
    publisher.handOver();
  }

  @AfterEach
  void close() {
    ledger.close();
  }

  @Test
  void s1_alarmIsAcknowledgedOnlyOnceKafkaHasItAndIsSentAgainUntilThen() {
    CompletableFuture<Boolean> safe = publisher.publish(envelope("1", "start"));
    bus.sends.get(0).result().completeExceptionally(new IOException("down"));
    loop.advance(Duration.ofMillis(100));
    assertThat(safe).isNotDone();
    assertThat(publisher.longestUnsent()).isEqualTo(Duration.ofMillis(100));

    accept(1);

    assertThat(safe).isCompletedWithValue(true);
    assertThat(bus.sends.get(1).envelope().id()).isEqualTo(bus.sends.get(0).envelope().id());
    assertThat(publisher.longestUnsent()).isZero();
  }

  @Test
  void s7_oneBedsEnvelopesGoOneAtATimeAndAnotherBedsDoNotWait() {
    AlarmEnvelope start = publish("1", "start");
    AlarmEnvelope end = publish("1", "end");
    AlarmEnvelope other = publish("2", "start");
    assertThat(sent()).containsExactly(start.id(), other.id());

    accept(0);

    assertThat(sent()).containsExactly(start.id(), other.id(), end.id());
  }

  @Test
  void s7_envelopeLeavesTheDiskOnlyOnceThePagersHaveItAndAllBeforeIt() {
    AlarmEnvelope start = publish("1", "start");
    AlarmEnvelope end = publish("1", "end");
    accept(0);
    accept(1);
    loop.advance(Duration.ofMillis(700));
    assertThat(publisher.longestUnstored()).isEqualTo(Duration.ofMillis(700));

    publisher.takeReceipts(Map.of(start.id(), false, end.id(), true));
    assertThat(publisher.longestUnstored()).isZero();
    assertThat(new Spool(ledger).all()).hasSize(2);
    assertThat(publisher.awaitingReceipts()).containsExactly(start.id());

    publisher.takeReceipts(Map.of(start.id(), true));
    assertThat(new Spool(ledger).all()).isEmpty();
  }

  @Test
  void s1_s2_nodeThatIsCutOffPagesUnscoredWhatKafkaHadAndWhatItHadNot() {
    publish("1", "start");
    accept(0);
    CompletableFuture<Boolean> unanswered = publisher.publish(envelope("2", "start"));

    publisher.cutOff();

    assertThat(unanswered).succeedsWithin(Duration.ofSeconds(30)).isEqualTo(true);
    assertThat(ledger.outboxes().ready())
        .extracting(OutboxEntry::destination)
        .containsExactly("nurse-call", "nurse-call");
    assertThat(ledger.outboxes().ready())
        .map(entry -> ledger.outboxes().message(entry).outcome().assessment().reason())
        .containsOnly(LocalForwarder.CUT_OFF);
  }

  @Test
  void handOverTellsTheClusterWhatThePagersHaveAndWithdrawsTheRest() {
    publisher.cutOff();
    publish("1", "start");
    publish("2", "start");
    ledger
        .outboxes()
        .delivered(
            ledger.outboxes().ready().get(0), loop.clock.instant(), new Receipt(new byte[0], "AA"));
    assertThat(bus.sends).isEmpty();

    publisher.handOver();

    assertThat(bus.sends)
        .map(ManualBus.Send::envelope)
        .extracting(AlarmEnvelope::forwarded, envelope -> envelope.header().paged())
        .containsExactly(tuple(true, Set.of("nurse-call")), tuple(true, Set.of()));
    assertThat(ledger.outboxes().ready()).isEmpty();
  }

  @Test
  void s1_whatWasSpooledBeforeACrashIsSentAfterIt() {
    AlarmEnvelope start = publish("1", "start");
    ledger.close();
    loop.dropTasks();
    bus.sends.clear();

    open();
    assertThat(publisher.load()).containsExactly(start.id());
    publisher.handOver();

    assertThat(sent()).containsExactly(start.id());
  }

  private void open() {
    ledger = Ledger.open(folder);
    Dispatcher dispatcher =
        new Dispatcher(loop::nanos, loop.clock, new Meters(new SimpleMeterRegistry()));
    dispatcher.declare(new Destination("nurse-call", Destination.Role.PAGER));
    dispatcher.declare(new Destination("ehr", Destination.Role.RECORD));
    forwarder =
        new LocalForwarder(
            TestPipelines.of(dispatcher, TestAlarms.trackers(new Histories(), loop.clock), loop)
                .openForPagers(ledger, loop, Runnable::run),
            dispatcher);
    publisher =
        new SpoolingPublisher(
            "n/1", new Spool(ledger), forwarder, new ShardRouter(bus, 4, clock), clock, loop);
  }

  private AlarmEnvelope envelope(String bed, String phase) {
    return publisher.wrap(TestAlarms.arrival(Hl7.bed(bed).alarm(Hl7.VT, "A", phase, 0), loop));
  }

  private AlarmEnvelope publish(String bed, String phase) {
    AlarmEnvelope envelope = envelope(bed, phase);
    var unused = publisher.publish(envelope);
    return envelope;
  }

  private void accept(int send) {
    bus.sends.get(send).result().complete(null);
    loop.advance(Duration.ZERO);
  }

  private List<UUID> sent() {
    return bus.sends.stream().map(send -> send.envelope().id()).toList();
  }
}
