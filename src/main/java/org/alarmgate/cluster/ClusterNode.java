package org.alarmgate.cluster;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.alarmgate.feed.Histories;
import org.alarmgate.gateway.AlarmPipeline;
import org.alarmgate.gateway.GatewayOptions;
import org.alarmgate.gateway.NodeSummary;
import org.alarmgate.gateway.Overview;
import org.alarmgate.gateway.Topology;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.delivery.QueueCommand;
import org.alarmgate.gateway.intake.Beds;
import org.alarmgate.gateway.intake.ItemSink;
import org.alarmgate.gateway.intake.UnmappedCodes;
import org.alarmgate.gateway.lifecycle.ActiveAlarm;
import org.alarmgate.gateway.lifecycle.ActiveAlarms;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.lifecycle.BedAlarms;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.gateway.paging.StatusReports;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.runtime.PeriodicTask;
import org.alarmgate.gateway.runtime.ThreadEventLoop;
import org.alarmgate.gateway.steps.StepTarget;
import org.alarmgate.gateway.supervision.FeedTracker;
import org.alarmgate.gateway.supervision.TechnicalAlarms;
import org.alarmgate.ledger.ConfigChanges;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.cluster.ClusterDatabase;
import org.alarmgate.ledger.cluster.Spool;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.paging.PageStatus;
import org.alarmgate.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The {@link Topology} of one node of a cluster. See docs/architecture.md. */
public final class ClusterNode implements Topology {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterNode.class);
  private static final Duration LEASE_PERIOD = Duration.ofMillis(100);
  private static final Duration WATCH = Duration.ofMillis(400);
  private static final Duration COMMAND_PERIOD = Duration.ofMillis(200);
  private static final Duration STATUS_PERIOD = Duration.ofSeconds(1);
  private static final Duration PRUNING = Duration.ofMinutes(1);

  /** Of the node's own ledger, all of whose alarms the cluster's has too. */
  private static final Duration OWN_RETENTION = Duration.ofDays(2);

  /** Each shard's ledger work is done in order by one of these many threads. */
  private static final int STORAGE_THREADS = 4;

  private final GatewayOptions options;
  private final ClusterMembership membership;
  private final Histories histories;
  private final Dispatcher dispatcher;
  private final FeedTracker feeds;
  private final UnmappedCodes unmapped;

  /** Of this run, which no other run has. */
  private final String id;

  private final ThreadEventLoop loop;

  /** Apart from the node's own, which must go on when the database hangs. */
  private final ThreadEventLoop shardLoop;

  private final ExecutorService localStorage;
  private final List<ExecutorService> shardStorage;
  private final Ledger localLedger;
  private final AlarmPipeline local;
  private final Pagers localPagers;
  private final LocalForwarder forwarder;
  private final ClusterDatabase database;
  private final SpoolingPublisher publisher;
  private final ClusterItemSink sink;
  private final ShardManager shards;
  private final ClusterConnectivity connectivity;
  private final RemoteCommands commands;
  private final ClusterSupervisor supervisor;
  private final SiteReplication site;
  private final List<PeriodicTask> periodicTasks = new CopyOnWriteArrayList<>();
  private volatile Map<UUID, List<String>> ownPages = Map.of();
  private volatile int parked;
  private volatile int spooled;
  private volatile boolean stopping;

  private ClusterNode(
      ClusterMembership membership,
      GatewayOptions options,
      Beds beds,
      AlarmPipeline.Factory pipelines,
      StatusReports statusReports,
      FeedTracker feeds,
      UnmappedCodes unmapped) {
    this.membership = membership;
    this.options = options;
    this.histories = beds.histories();
    this.dispatcher = pipelines.dispatcher();
    this.feeds = feeds;
    this.unmapped = unmapped;
    loop = new ThreadEventLoop(options.threads());
    shardLoop = new ThreadEventLoop(options.threads());
    localStorage = Executors.newSingleThreadExecutor(options.threads().named("storage"));
    shardStorage =
        Stream.generate(
                () -> Executors.newSingleThreadExecutor(options.threads().named("shard-storage")))
            .limit(STORAGE_THREADS)
            .toList();
    id = membership.nodeName() + "/" + MessageIds.random();
    Clock clock = options.clock();
    MessageBus bus = membership.bus();
    ClusterClock clusterClock = new ClusterClock(loop::nanos, clock.millis());
    ShardRouter router = new ShardRouter(bus, membership.shards(), clusterClock);
    localLedger = DataFolder.openForNode(options.dataDir(), options.threads());
    database = new ClusterDatabase(membership.login(), membership.shards(), beds.census());

    // What this node receives goes to the shards, or while it is cut off to the pagers.
    local = pipelines.openForPagers(localLedger, loop, localStorage);
    localPagers = local.pagers();
    forwarder = new LocalForwarder(local, dispatcher);
    publisher =
        new SpoolingPublisher(id, new Spool(localLedger), forwarder, router, clusterClock, loop);
    sink =
        new ClusterItemSink(
            publisher, router, database, loop, clock, options.meters(), options.threads());

    // The shards that it owns are scored, held and delivered here.
    ShardSignalConsumer signals = new ShardSignalConsumer(beds, router, clusterClock, loop::nanos);
    IntFunction<ShardAlarmConsumer> consumers =
        shard ->
            new ShardAlarmConsumer(
                shard,
                bus,
                database.census(),
                beds,
                signals,
                clusterClock,
                shardLoop,
                options.deadline());
    BiFunction<Integer, Ledger, ShardOwnership> ownerships =
        (shard, leased) ->
            new ShardOwnership(
                pipelines,
                leased,
                database.ledger(),
                shardLoop,
                shardStorage.get(shard % STORAGE_THREADS));
    shards =
        new ShardManager(
            id, database, bus, signals, consumers, ownerships, clusterClock, shardLoop);

    // What keeps the nodes together.
    TechnicalAlarms nodeAlarms =
        new TechnicalAlarms(this::publish, options.limits(), clock, loop::nanos);
    connectivity =
        new ClusterConnectivity(
            membership.nodeName(),
            database,
            router,
            clusterClock,
            loop,
            publisher,
            shards,
            nodeAlarms);
    commands = new RemoteCommands(id, database, router, shards, localPagers, statusReports);
    statusReports.relayBy(commands::relay);
    supervisor =
        new ClusterSupervisor(
            shards, database, clusterClock, options.limits(), options.retention(), clock);
    site = new SiteReplication(options.site(), database, clusterClock, clock);
  }

  public static Topology.Factory factory(ClusterMembership membership) {
    return (options, beds, pipelines, statusReports, feeds, unmapped) ->
        new ClusterNode(membership, options, beds, pipelines, statusReports, feeds, unmapped);
  }

  @Override
  public ItemSink sink() {
    return sink;
  }

  @Override
  public String nodeName() {
    return membership.nodeName();
  }

  @Override
  public Optional<StepTarget> stepTarget() {
    return Optional.empty();
  }

  @Override
  public boolean isStoreFailing() {
    return local.queue().isFailing();
  }

  @Override
  public void start() {
    Meters meters = options.meters();
    meters.gaugeAlarms(shards::heldCount, () -> parked, () -> technicalAlarms().size());
    meters.gauge(
        "cluster.linked",
        "1 unless the node is cut off, and forwards alarms unscored",
        () -> connectivity.problem().isEmpty() ? 1 : 0);
    meters.gauge(
        "cluster.shards",
        "Shards that this node has a lease on",
        () -> shards.ownerships().count());
    meters.gauge(
        "cluster.spooled",
        "Messages on this node's disk that the cluster has not yet brought to every pager",
        () -> spooled);
    repeat("leases", LEASE_PERIOD, shards::renewLeases);
    connectivity.start(forwarder::recover, options.threads());
    loop.every(WATCH, () -> local.checkLocalProblems("node " + membership.nodeName() + ": "));
    loop.every(
        STATUS_PERIOD,
        () -> {
          spooled = publisher.size();
          sink.expire();
        });
    repeat("commands", COMMAND_PERIOD, commands::run);
    repeat("status", STATUS_PERIOD, this::publishStatus);
    repeat("retention", PRUNING, this::prune);
  }

  /** A node that is cut off still pages, so it is ready: all of them may be. */
  @Override
  public Optional<String> problem() {
    return connectivity.isJoining() ? Optional.of("joining the cluster") : Optional.empty();
  }

  @Override
  public Ledger ledger() {
    return database.ledger();
  }

  @Override
  public Ledger reader() {
    return database.reader();
  }

  @Override
  public Overview overview() {
    ClusterStatus all = clusterStatus();
    return new Overview(
        all.destinations(),
        feeds.live(all.feeds()),
        all.silentFeeds(),
        all.technicalAlarms(),
        all.unmapped(),
        all.nodes(),
        all.beds());
  }

  @Override
  public ActiveAlarms active() {
    return clusterStatus().active();
  }

  @Override
  public boolean release(UUID alarmId) {
    if (shards.call(
        () -> shards.ownerships().anyMatch(ownership -> ownership.tracker().release(alarmId)))) {
      return true;
    }
    Optional<ActiveAlarm> held =
        active().shown().stream()
            .filter(alarm -> alarm.id().equals(alarmId) && alarm.holdLeft().isPresent())
            .findFirst();
    held.ifPresent(commands::release);
    return held.isPresent();
  }

  @Override
  public void run(QueueCommand command) {
    commands.send(command);
  }

  @Override
  public boolean reportPageStatus(String pageId, PageStatus status) {
    return localPagers.report(pageId, status)
        || commands.report(
            pageId,
            status,
            () ->
                clusterStatus()
                    .live()
                    .filter(node -> node.pages().contains(pageId))
                    .map(NodeStatus::node)
                    .findFirst());
  }

  @Override
  public void recordChange(ConfigChanges.Change change) {
    site.record(change);
  }

  @Override
  public void shareAssignments(byte[] csv) {
    site.assigned(csv);
  }

  @Override
  public void releaseAllHolds() {
    stopping = true;
    shards.releaseAllHolds();
  }

  @Override
  public void close() {
    periodicTasks.forEach(PeriodicTask::close);
    connectivity.close();
    sink.close();
    shards.close();
    shardLoop.close();
    shardStorage.forEach(ExecutorService::shutdownNow);
    membership.bus().close();
    database.close();
    local.stop(loop.nanos());
    loop.close();
    Threads.finish(localStorage);
    localLedger.close();
  }

  /** {@link ClusterConnectivity} tells of a database that fails. */
  private void repeat(String job, Duration pause, Runnable task) {
    periodicTasks.add(
        new PeriodicTask(
            options.threads(),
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

  private void publish(Arrival ownAlarm) {
    var unused = publisher.publish(publisher.wrap(ownAlarm));
  }

  private void publishStatus() {
    if (!isStoreFailing()) {
      ownPages =
          local
              .queue()
              .call(
                  () ->
                      localLedger
                          .escalations()
                          .unended(options.clock().instant().minus(BedAlarms.MEMORY)));
    }
    dispatcher.setPaused(database.ledger().queues().paused());
    database.coordination().putStatus(id, status().bytes());
    site.exchange();
    parked = database.ledger().queues().parkedCount();
    if (!stopping) {
      supervisor.watch(this::clusterStatus);
    }
    // What the node began to page by itself, it goes on paging until the cluster has the end.
    for (UUID alarmId : ownPages.keySet()) {
      database.receipts().end(alarmId).ifPresent(end -> localPagers.end(alarmId, end.alarm()));
    }
  }

  private void prune() {

    feeds.all().stream().filter(supervisor::isForgotten).forEach(feeds::forget);
    if (connectivity.problem().isEmpty()) {
      var unused = localLedger.retention().prune(options.clock().instant().minus(OWN_RETENTION));
    }
    supervisor.prune();
  }

  /** With no database, only this node. */
  private ClusterStatus clusterStatus() {
    List<NodeStatus> all = new ArrayList<>(List.of(status()));
    try {
      database
          .coordination()
          .statuses(id, options.limits().feed().plus(ClusterSupervisor.FEED_MEMORY))
          .forEach(stored -> all.add(NodeStatus.read(stored)));
    } catch (LedgerException e) {
      LOG.debug("No status of the other nodes: {}", e.getMessage());
    }
    return new ClusterStatus(all);
  }

  private NodeStatus status() {
    return new NodeStatus(
        id,
        Duration.ZERO,
        new NodeSummary(
            membership.nodeName(),
            connectivity.problem(),
            (int) shards.ownerships().count(),
            histories.size()),
        dispatcher.statuses(),
        feeds.all(),
        technicalAlarms(),
        unmapped.list(),
        ownPages.values().stream().flatMap(List::stream).toList(),
        this::ownActive,
        shards
            .ownership(0)
            .map(firstShard -> firstShard.technicalAlarms().silentFeeds())
            .orElse(List.of()),
        options.meters().beds().all());
  }

  private ActiveAlarms ownActive() {
    return ActiveAlarms.merge(
        shards.call(
            () -> shards.ownerships().map(ownership -> ownership.tracker().active()).toList()));
  }

  private List<String> technicalAlarms() {
    return Stream.concat(
            Stream.concat(
                connectivity.technicalAlarms().stream(), local.technicalAlarms().texts().stream()),
            shards.ownership(0).stream()
                .flatMap(firstShard -> firstShard.technicalAlarms().texts().stream()))
        .toList();
  }
}
