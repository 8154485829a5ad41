package org.alarmgate.gateway.runtime;

import org.alarmgate.alarm.Priority;

/**
 * A fault that calls for a technical alarm (S9).
 *
 * @param subject tells it from every other fault, also after a restart
 * @param text names no bed, so it may be logged (S11)
 * @param detail follows the text in the alarm only; may be empty
 */
public record Problem(String subject, Priority priority, String text, String detail) {}
