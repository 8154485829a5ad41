package org.alarmgate.gateway;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.alarmgate.ledger.Changes;
import org.alarmgate.ledger.Commons;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerException;
import org.alarmgate.paging.PageStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The {@link Core} of one node of a cluster. See docs/architecture.md. */
final class Node implements Core {
  private static final Logger LOG = LoggerFactory.getLogger(Node.class);
  private static final Duration ERRANDS = Duration.ofMillis(200);
  private static final Duration BULLETINS = Duration.ofSeconds(1);
  private static final Duration PRUNING = Duration.ofMinutes(1);

  /** Of the node's own ledger, all of whose alarms the cluster's has too. */
  private static final Duration OWN_RETENTION = Duration.ofDays(2);

  /**
   * A bulletin is written each second, so it tells of no more alarms than this: held ones, then the
   * newest.
   */
  private static final int MAX_ACTIVE = 2000;

  private final Plant plant;
  private final Station station;
  private final Commons commons;
  private final PostOffice office;
  private final ClusterReception reception;
  private final Shards shards;
  private final Link link;
  private final Errands errands;
  private final Steward steward;
  private final SharedSite site;
  private final List<Ticker> tickers = new CopyOnWriteArrayList<>();
  private volatile Map<UUID, List<String>> ownPages = Map.of();
  private volatile int parked;
  private volatile int spooled;
  private volatile boolean stopping;

  Node(Plant plant, Gateway.Cluster cluster, Commons commons) {
    this.plant = plant;
    this.commons = commons;
    station =
        new Station(
            cluster.node() + "/" + Ids.fresh(),
            plant,
            cluster,
            commons,
            new ClusterClock(plant.loop::nanos, plant.options.clock().millis()));
    office = new PostOffice(station);
    reception = new ClusterReception(station, office);
    shards = new Shards(station);
    link = new Link(station, office, shards);
    errands = new Errands(station, shards);
    steward = new Steward(station, shards);
    site = new SharedSite(station);
  }

  @Override
  public Reception reception() {
    return reception;
  }

  @Override
  public void start() {
    Meters meters = plant.bench.meters();
    plant.gauge(shards::heldCount, () -> parked, () -> troubles().size());
    meters.gauge(
        "cluster.linked",
        "1 unless the node is cut off, and forwards alarms unscored",
        () -> link.problem().isEmpty() ? 1 : 0);
    meters.gauge(
        "cluster.shards", "Shards that this node has a lease on", () -> shards.tenures().count());
    meters.gauge(
        "cluster.spooled",
        "Messages on this node's disk that the cluster has not yet brought to every pager",
        () -> spooled);
    plant.statusReports.relayBy(errands::relay);
    link.start();
    plant.loop.every(
        BULLETINS,
        () -> {
          spooled = office.size();
          reception.expire();
        });
    repeat("errands", ERRANDS, errands::run);
    repeat("bulletins", BULLETINS, this::exchange);
    repeat("retention", PRUNING, this::prune);
  }

  /** A node that is cut off still pages, so it is ready: all of them may be. */
  @Override
  public Optional<String> problem() {
    return link.isJoining() ? Optional.of("joining the cluster") : Optional.empty();
  }

  @Override
  public Ledger ledger() {
    return commons.ledger();
  }

  @Override
  public Ledger reader() {
    return commons.reader();
  }

  @Override
  public Operations.Overview overview() {
    Panorama all = panorama();
    return new Operations.Overview(
        all.outlets(),
        plant.watchdog.feeds().live(all.feeds()),
        all.troubles(),
        all.unmapped(),
        all.nodes());
  }

  @Override
  public List<Operations.Active> active() {
    return panorama().active();
  }

  @Override
  public boolean release(UUID alarmId) {
    if (shards.ask(() -> shards.tenures().anyMatch(tenure -> tenure.desk().release(alarmId)))) {
      return true;
    }
    Optional<Operations.Active> held =
        active().stream()
            .filter(alarm -> alarm.id().equals(alarmId) && alarm.holdLeft().isPresent())
            .findFirst();
    held.ifPresent(errands::release);
    return held.isPresent();
  }

  @Override
  public int retryParked() {
    int count = commons.ledger().parking().count();
    errands.retryParked();
    return count;
  }

  @Override
  public boolean report(String pageId, PageStatus status) {
    return plant.pagers.report(pageId, status)
        || errands.report(
            pageId,
            status,
            () ->
                panorama()
                    .live()
                    .filter(bulletin -> bulletin.pages().contains(pageId))
                    .map(Bulletin::node)
                    .findFirst());
  }

  @Override
  public void record(Changes.Change change) {
    site.record(change);
  }

  @Override
  public void assigned(byte[] csv) {
    site.assigned(csv);
  }

  @Override
  public void windDown() {
    stopping = true;
    shards.windDown();
  }

  @Override
  public void close() {
    tickers.forEach(Ticker::close);
    link.close();
    reception.close();
    shards.close();
    station.bus().close();
    commons.close();
  }

  /** The link tells of a database that fails. */
  private void repeat(String job, Duration pause, Runnable task) {
    tickers.add(
        new Ticker(
            job,
            pause,
            () -> {
              try {
                task.run();
              } catch (LedgerException e) {
                LOG.debug("{}: {}", job, e.getMessage());
              }
            }));
  }

  private void exchange() {
    ownPages =
        plant.ledger.escalations().unended(plant.options.clock().instant().minus(BedAlarms.MEMORY));
    commons.noticeboard().post(station.id(), bulletin().bytes());
    site.exchange();
    parked = commons.ledger().parking().count();
    if (!stopping) {
      steward.watch(this::panorama);
    }
    // What the node began to page by itself, it goes on paging until the cluster has the end.
    for (UUID alarmId : ownPages.keySet()) {
      commons
          .ledger()
          .receipts()
          .end(alarmId)
          .ifPresent(end -> plant.pagers.end(alarmId, end.alarm()));
    }
  }

  private void prune() {
    Feeds feeds = plant.watchdog.feeds();
    feeds.all().stream().filter(steward::isForgotten).forEach(feeds::forget);
    if (link.problem().isEmpty()) {
      var unused =
          plant.ledger.retention().prune(plant.options.clock().instant().minus(OWN_RETENTION));
    }
    steward.prune();
  }

  /** With no database, only this node. */
  private Panorama panorama() {
    List<Bulletin> all = new ArrayList<>(List.of(bulletin()));
    try {
      commons
          .noticeboard()
          .bulletins(station.id(), plant.options.patience().feed().plus(Steward.FEED_MEMORY))
          .forEach(notice -> all.add(Bulletin.read(notice)));
    } catch (LedgerException e) {
      LOG.debug("No bulletins: {}", e.getMessage());
    }
    return new Panorama(all);
  }

  private Bulletin bulletin() {
    return new Bulletin(
        station.id(),
        Duration.ZERO,
        new Operations.Member(
            station.cluster().node(),
            link.problem(),
            (int) shards.tenures().count(),
            plant.bench.histories().size()),
        plant.dispatcher.outlets(),
        plant.watchdog.feeds().all(),
        troubles(),
        plant.unmapped.list(),
        ownPages.values().stream().flatMap(List::stream).toList(),
        this::ownActive);
  }

  private List<Operations.Active> ownActive() {
    return shards
        .ask(() -> shards.tenures().flatMap(tenure -> tenure.desk().active().stream()).toList())
        .stream()
        .sorted(
            Comparator.<Operations.Active, Boolean>comparing(alarm -> alarm.holdLeft().isEmpty())
                .thenComparing(Operations.Active::age))
        .limit(MAX_ACTIVE)
        .toList();
  }

  private List<String> troubles() {
    return Stream.concat(
            link.troubles().stream(),
            shards.tenure(0).stream().flatMap(duty -> duty.troubles().texts().stream()))
        .toList();
  }
}
