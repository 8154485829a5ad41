package org.alarmgate.policy;

import org.alarmgate.paging.Shift;

/** One line of a policy's list of modes: the mode of some alarms, whatever the gateway's own is. */
public record ModeRule(Selector selector, Shift hours, Mode mode) {}
