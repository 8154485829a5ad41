package org.alarmgate.gateway;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import org.alarmgate.gateway.paging.Pager;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.gateway.supervision.WatchLimits;
import org.alarmgate.policy.Mode;
import org.alarmgate.signal.Scorer;
import org.alarmgate.support.Threads;

/**
 * How a gateway is set up.
 *
 * @param site stays the caller's to close
 * @param scorer gives the verdicts; usually the site's model
 * @param deadline for a verdict, from an alarm's arrival
 * @param retention how long alarms are kept; zero is for ever
 * @param clock its zone is that of shifts, and of a monitor's time with no offset
 */
public record GatewayOptions(
    Path dataDir,
    Mode mode,
    SiteConfiguration site,
    Scorer scorer,
    Duration deadline,
    Pager.Rules paging,
    WatchLimits limits,
    Duration retention,
    Clock clock,
    Meters meters,
    Threads threads) {
  ScoringOptions scoring() {
    return new ScoringOptions(mode, site, scorer, deadline, clock, meters, threads);
  }
}
