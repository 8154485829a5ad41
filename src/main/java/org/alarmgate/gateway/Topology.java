package org.alarmgate.gateway;

import java.util.Optional;
import java.util.UUID;
import org.alarmgate.gateway.delivery.QueueCommand;
import org.alarmgate.gateway.intake.Beds;
import org.alarmgate.gateway.intake.ItemSink;
import org.alarmgate.gateway.intake.UnmappedCodes;
import org.alarmgate.gateway.lifecycle.ActiveAlarms;
import org.alarmgate.gateway.paging.StatusReports;
import org.alarmgate.gateway.steps.StepTarget;
import org.alarmgate.gateway.supervision.FeedTracker;
import org.alarmgate.ledger.ConfigChanges;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.paging.PageStatus;

/** What differs between a gateway by itself and a node of a cluster. Thread-safe. */
public interface Topology extends AutoCloseable {
  /** Opens a topology's ledger, and builds on it with the parts that every gateway has. */
  @FunctionalInterface
  interface Factory {
    Topology open(
        GatewayOptions options,
        Beds beds,
        AlarmPipeline.Factory pipelines,
        StatusReports statusReports,
        FeedTracker feeds,
        UnmappedCodes unmapped);
  }

  ItemSink sink();

  /** Empty for a gateway by itself. */
  String nodeName();

  /** Empty in a cluster, where a bed's alarms are judged by whichever node owns it. */
  Optional<StepTarget> stepTarget();

  /** Whether the ledger on this machine cannot be written. */
  boolean isStoreFailing();

  /** Sends on whatever the last run still owed. Every destination has been declared. */
  void start();

  /** Why it should be sent no alarms just now. */
  Optional<String> problem();

  /** The ledger that has every alarm. */
  Ledger ledger();

  /** The same, for queries that no alarm may wait behind. The caller closes it. */
  Ledger reader();

  Overview overview();

  ActiveAlarms active();

  boolean release(UUID alarmId);

  /** In a cluster, the owners of the shards do it a moment later. */
  void run(QueueCommand command);

  /** Takes a page's status, or a reply to it. False if there is no such page. */
  boolean reportPageStatus(String pageId, PageStatus status);

  void recordChange(ConfigChanges.Change change);

  /** These assignments have been put through the API, and taken. */
  void shareAssignments(byte[] csv);

  /** Lets every held alarm go, and holds no more. */
  void releaseAllHolds();

  @Override
  void close();
}
