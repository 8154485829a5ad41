package org.alarmgate.gateway;

import java.net.URI;
import java.nio.ByteBuffer;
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
import java.util.function.Supplier;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Origin;
import org.alarmgate.feed.BedKey;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.Item;
import org.alarmgate.hl7.Hl7Reader;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.MllpClient;
import org.alarmgate.hl7.Pcd05Writer;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerException;
import org.alarmgate.ledger.Report;
import org.alarmgate.paging.Page;

/**
 * Tells a reporter that asks for it what became of its alarm's pages (PCD-05). They are advisory,
 * so they wait in memory only, and not for ever. Thread-safe.
 */
final class StatusReports implements AutoCloseable {
  private static final Duration TICK = Duration.ofMillis(50);
  private static final Duration TIMEOUT = Duration.ofSeconds(2);
  private static final Duration MAX_WAIT = Duration.ofMinutes(10);
  private static final int MAX_WAITING = 10_000;
  private static final int MAX_REPORTERS = 50_000;

  /** Hands a report to the node that has its reporter's connection. False if that is this one. */
  @FunctionalInterface
  interface Relay {
    boolean pass(UUID alarmId, Origin to, byte[] message);
  }

  private record Status(Ledger ledger, Page page, boolean first, OffsetDateTime at) {}

  private record Reporter(String sender, BedKey bed) {
    static Reporter of(Origin origin) {
      return new Reporter(origin.sender(), BedKey.of(origin));
    }
  }

  /** A reporter's latest connection, and the address that its dialect gives instead. */
  private record Way(Peer peer, Optional<URI> url) {}

  private record Notice(Reporter to, Optional<URI> url, ByteBuffer message, long nanos) {}

  private final Supplier<Hl7Reader> reader;
  private final Workbench bench;
  private final Map<Reporter, Way> ways = new ConcurrentHashMap<>();
  private final BlockingQueue<Status> unwritten = new LinkedBlockingQueue<>(MAX_WAITING);
  private final Map<URI, MllpClient> clients = new ConcurrentHashMap<>();
  private final Deque<Notice> notices = new ArrayDeque<>();
  private final Map<URI, Long> restNanos = new HashMap<>();
  private final Queue<Notice> relayed = new ConcurrentLinkedQueue<>();
  private final Ticker ticker;
  private volatile Relay relay = (alarmId, to, message) -> false;

  StatusReports(Supplier<Hl7Reader> reader, Workbench bench) {
    this.reader = reader;
    this.bench = bench;
    this.ticker = new Ticker("status-reports", TICK, this::tick);
  }

  /** Notes the connection that a reporter's alarms now come on. */
  void heard(List<Item> items, Peer peer, Dialect dialect) {
    for (Item item : items) {
      if (item instanceof Item.AlarmReport || item instanceof Item.KeepAlive) {
        if (ways.size() >= MAX_REPORTERS) {
          ways.clear();
        }
        ways.put(
            Reporter.of(bench.census().placed(item.origin())), new Way(peer, dialect.statusUrl()));
      }
    }
  }

  void relayBy(Relay cluster) {
    relay = cluster;
  }

  /** Takes a report that another node has written. */
  void relayed(Origin to, byte[] message) {
    relayed.add(
        new Notice(
            Reporter.of(to), Optional.empty(), ByteBuffer.wrap(message), bench.loop().nanos()));
  }

  void report(Ledger ledger, Page page, boolean first) {
    if (!unwritten.offer(new Status(ledger, page, first, OffsetDateTime.now(bench.clock())))) {
      count("dropped");
    }
  }

  @Override
  public void close() {
    ticker.close();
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
      notices.add(relayed.remove());
    }
    Set<Reporter> away = new HashSet<>();
    for (Iterator<Notice> each = notices.iterator(); each.hasNext(); ) {
      Notice notice = each.next();
      boolean stale =
          notices.size() > MAX_WAITING
              || bench.loop().nanos() - notice.nanos() > MAX_WAIT.toNanos();
      if (stale || (!away.contains(notice.to()) && send(notice))) {
        each.remove();
        count(stale ? "dropped" : "sent");
      } else {
        away.add(notice.to());
      }
    }
  }

  private void write(Status status) {
    Report first = status.ledger().first(status.page().alarmId());
    Hl7Reader.Result opening = reader.get().read(first.message());
    Optional<Message> wanting = opening.message().filter(Pcd05Writer::isWanted);
    if (wanting.isEmpty()) {
      return;
    }
    byte[] report =
        Pcd05Writer.write(
            wanting.get(), first.alarm(), status.page(), status.first(), Ids.fresh(), status.at());
    Origin to = first.alarm().origin();
    Optional<URI> url = opening.dialect().statusUrl();
    if (url.isPresent() || !relay.pass(first.alarmId(), to, report)) {
      notices.add(new Notice(Reporter.of(to), url, ByteBuffer.wrap(report), bench.loop().nanos()));
    }
  }

  private boolean send(Notice notice) {
    Optional<Way> way = Optional.ofNullable(ways.get(notice.to()));
    Optional<URI> url = way.map(Way::url).orElse(notice.url());
    byte[] message = notice.message().array();
    return url.isPresent()
        ? send(url.get(), message)
        : way.filter(open -> open.peer().push().test(message)).isPresent();
  }

  private boolean send(URI url, byte[] message) {
    long now = bench.loop().nanos();
    if (restNanos.getOrDefault(url, now) - now > 0) {
      return false;
    }
    try {
      clients.computeIfAbsent(url, key -> new MllpClient(key, TIMEOUT)).send(message);
      return true;
    } catch (DeliveryException e) {
      // A report that it has turned down would only keep the next from it.
      boolean refused = e.failure() == Failure.REJECTED;
      restNanos.put(url, bench.loop().nanos() + (refused ? 0 : TIMEOUT.toNanos()));
      return refused;
    }
  }

  private void count(String result) {
    bench.meters().count("status.reports", "PCD-05 messages to reporters", "result", result);
  }
}
