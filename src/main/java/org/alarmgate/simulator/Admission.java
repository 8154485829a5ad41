package org.alarmgate.simulator;

import java.time.Duration;

/** A stay, and when its alarm is due, counted from the ward's first alarm. */
public record Admission(Duration due, Stay stay) {}
