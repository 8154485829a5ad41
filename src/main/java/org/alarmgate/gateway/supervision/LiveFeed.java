package org.alarmgate.gateway.supervision;

import java.time.Duration;

/** A sender of waveforms, results or keep-alives, and how long it has been silent. */
public record LiveFeed(String name, Duration silence) {}
