package org.alarmgate.alarm;

/**
 * How a monitor tells its alarms apart. Senders reuse and omit ids, so neither part is unique.
 *
 * @param value the id the monitor gave the alarm; may be empty
 * @param isReference whether the message names it as the alarm it belongs to (OBR-29), and not
 *     merely as its own number (OBR-3)
 * @param branch the place of the alarm's source in the monitor (the stem of OBX-4)
 */
public record AlarmId(String value, boolean isReference, String branch) {}
