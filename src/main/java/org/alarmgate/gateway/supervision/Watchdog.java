package org.alarmgate.gateway.supervision;

import java.util.List;
import java.util.function.Supplier;
import org.alarmgate.gateway.delivery.DestinationState;

/** Checks the destinations and feeds of a single node for faults (S9). On the event loop. */
public final class Watchdog {
  private final Supplier<List<DestinationState>> destinations;
  private final FeedTracker feeds;
  private final TechnicalAlarms alarms;

  public Watchdog(
      Supplier<List<DestinationState>> destinations, FeedTracker feeds, TechnicalAlarms alarms) {
    this.destinations = destinations;
    this.feeds = feeds;
    this.alarms = alarms;
  }

  public void check() {
    alarms.check(destinations.get().stream().map(DestinationState::status).toList());
    for (FeedTracker.FeedActivity sender : feeds.all()) {
      if (alarms.check(sender)) {
        feeds.forget(sender);
      }
    }
  }
}
