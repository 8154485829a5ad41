package org.alarmgate.gateway;

import java.util.List;
import org.alarmgate.gateway.delivery.DestinationStatus;
import org.alarmgate.gateway.intake.UnmappedCodes;
import org.alarmgate.gateway.runtime.BedMeters;
import org.alarmgate.gateway.supervision.LiveFeed;

/**
 * The state of the interfaces.
 *
 * @param silentFeeds the names of the feeds that have raised a technical alarm
 * @param technicalAlarms the texts of the gateway's own alarms that are up (S9)
 * @param nodes empty for a gateway by itself
 * @param beds the lags of those that have had an arrhythmia alarm
 */
public record Overview(
    List<DestinationStatus> destinations,
    List<LiveFeed> feeds,
    List<String> silentFeeds,
    List<String> technicalAlarms,
    List<UnmappedCodes.Usage> unmapped,
    List<NodeSummary> nodes,
    List<BedMeters.Figures> beds) {}
