package org.alarmgate.gateway;

import java.time.Clock;
import java.time.Duration;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.policy.Mode;
import org.alarmgate.signal.Scorer;
import org.alarmgate.support.Threads;

/** The part of {@link GatewayOptions} that needs no data folder. */
public record ScoringOptions(
    Mode mode,
    SiteConfiguration site,
    Scorer scorer,
    Duration deadline,
    Clock clock,
    Meters meters,
    Threads threads) {}
