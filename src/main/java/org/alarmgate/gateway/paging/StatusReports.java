package org.alarmgate.gateway.paging;

import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Origin;
import org.alarmgate.feed.BedKey;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.runtime.PeriodicTask;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.hl7.encode.Pcd05Writer;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.mllp.MllpClient;
import org.alarmgate.mllp.Peer;
import org.alarmgate.paging.Page;
import org.alarmgate.support.Threads;

/**
 * Tells a reporter that asks for it what became of its alarm's pages (PCD-05). They are advisory,
 * so they wait in memory only, and not for ever. Thread-safe.
 */
public final class StatusReports implements AutoCloseable {
  private static final Duration TICK = Duration.ofMillis(50);
  private static final Duration TIMEOUT = Duration.ofSeconds(2);
  private static final Duration MAX_WAIT = Duration.ofMinutes(10);
  private static final int MAX_WAITING = 10_000;
  private static final int MAX_REPORTERS = 50_000;

  /** Hands a report to the node that has its reporter's connection. False if that is this one. */
  @FunctionalInterface
  public interface Relay {
    boolean pass(UUID alarmId, Origin to, byte[] message);
  }

  private record Status(Ledger ledger, Page page, boolean first, OffsetDateTime at) {}

  private record Reporter(String sender, BedKey bed) {
    static Reporter of(Origin origin) {
      return new Reporter(origin.sender(), BedKey.of(origin));
    }
  }

  /** A reporter's latest connection, and the address that its dialect gives instead. */
  private record ReturnAddress(Peer peer, Optional<URI> url) {}

  private record PendingReport(Reporter to, Optional<URI> url, ByteBuffer message, long nanos) {}

  private final Supplier<Hl7Reader> reader;
  private final Census census;
  private final Clock clock;
  private final LongSupplier nanos;
  private final Meters meters;
  private final Map<Reporter, ReturnAddress> addresses = new ConcurrentHashMap<>();
  private final BlockingQueue<Status> unwritten = new LinkedBlockingQueue<>(MAX_WAITING);
  private final Map<URI, MllpClient> clients = new ConcurrentHashMap<>();
  private final Deque<PendingReport> pending = new ArrayDeque<>();
  private final Map<URI, Long> retryNanos = new HashMap<>();
  private final Queue<PendingReport> relayed = new ConcurrentLinkedQueue<>();
  private final PeriodicTask periodicTask;
  private volatile Relay relay = (alarmId, to, message) -> false;

  public StatusReports(
      Supplier<Hl7Reader> reader,
      Census census,
      Clock clock,
      LongSupplier nanos,
      Meters meters,
      Threads threads) {
    this.reader = reader;
    this.census = census;
    this.clock = clock;
    this.nanos = nanos;
    this.meters = meters;
    this.periodicTask = new PeriodicTask(threads, "status-reports", TICK, this::tick);
  }

  /** Notes the connection that a reporter's alarms now come on. */
  public void heard(List<Item> items, Peer peer, Dialect dialect) {
    for (Item item : items) {
      if (item instanceof Item.AlarmReport || item instanceof Item.KeepAlive) {
        if (addresses.size() >= MAX_REPORTERS) {
          addresses.clear();
        }
        addresses.put(
            Reporter.of(census.placed(item.origin())),
            new ReturnAddress(peer, dialect.statusUrl()));
      }
    }
  }

  public void relayBy(Relay cluster) {
    relay = cluster;
  }

  /** Takes a report that another node has written. */
  public void relayed(Origin to, byte[] message) {
    relayed.add(
        new PendingReport(
            Reporter.of(to), Optional.empty(), ByteBuffer.wrap(message), nanos.getAsLong()));
  }

  void report(Ledger ledger, Page page, boolean first) {
    if (!unwritten.offer(new Status(ledger, page, first, OffsetDateTime.now(clock)))) {
      count("dropped");
    }
  }

  @Override
  public void close() {
    periodicTask.close();
    clients.values().forEach(MllpClient::close);
  }

  private void tick() {
    for (Status status = unwritten.poll(); status != null; status = unwritten.poll()) {
      try {
        write(status);
      } catch (LedgerException e) {
        count("dropped");
      }
    }
    while (!relayed.isEmpty()) {
      pending.add(relayed.remove());
    }
    Set<Reporter> away = new HashSet<>();
    for (Iterator<PendingReport> each = pending.iterator(); each.hasNext(); ) {
      PendingReport pendingReport = each.next();
      boolean stale =
          pending.size() > MAX_WAITING
              || nanos.getAsLong() - pendingReport.nanos() > MAX_WAIT.toNanos();
      if (stale || (!away.contains(pendingReport.to()) && send(pendingReport))) {
        each.remove();
        count(stale ? "dropped" : "sent");
      } else {
        away.add(pendingReport.to());
      }
    }
  }

  private void write(Status status) {
    AlarmMessage first = status.ledger().first(status.page().alarmId());
    Hl7Reader.Result opening = reader.get().read(first.message());
    Optional<Message> wanting = opening.message().filter(Pcd05Writer::isWanted);
    if (wanting.isEmpty()) {
      return;
    }
    byte[] report =
        Pcd05Writer.write(
            wanting.get(),
            first.alarm(),
            status.page(),
            status.first(),
            MessageIds.random(),
            status.at());
    Origin to = first.alarm().origin();
    Optional<URI> url = opening.dialect().statusUrl();
    if (url.isPresent() || !relay.pass(first.alarmId(), to, report)) {
      pending.add(
          new PendingReport(Reporter.of(to), url, ByteBuffer.wrap(report), nanos.getAsLong()));
    }
  }

  private boolean send(PendingReport pendingReport) {
    Optional<ReturnAddress> address = Optional.ofNullable(addresses.get(pendingReport.to()));
    Optional<URI> url = address.map(ReturnAddress::url).orElse(pendingReport.url());
    byte[] message = pendingReport.message().array();
    return url.isPresent()
        ? send(url.get(), message)
        : address.filter(open -> open.peer().push().test(message)).isPresent();
  }

  private boolean send(URI url, byte[] message) {
    long now = nanos.getAsLong();
    if (retryNanos.getOrDefault(url, now) - now > 0) {
      return false;
    }
    try {
      clients.computeIfAbsent(url, key -> new MllpClient(key, TIMEOUT)).send(message);
      return true;
    } catch (DeliveryException e) {
      // A report that it has turned down would only keep the next from it.
      boolean refused = e.failure() == Failure.REJECTED_TEMPORARILY;
      retryNanos.put(url, nanos.getAsLong() + (refused ? 0 : TIMEOUT.toNanos()));
      return refused;
    }
  }

  private void count(String result) {
    meters.count("status.reports", "PCD-05 messages to reporters", "result", result);
  }
}
