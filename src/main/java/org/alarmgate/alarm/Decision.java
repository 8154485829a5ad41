package org.alarmgate.alarm;

/**
 * One message's outcome.
 *
 * @param isChange false for a mere repeat, which records do without
 */
public record Decision(AlarmMessage message, Outcome outcome, boolean isChange) {}
