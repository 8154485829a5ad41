package org.alarmgate.alarm;

/**
 * Who sent a message, and about whom.
 *
 * @param sender the sending application (MSH-3); may be empty
 * @param device the monitor's own id (OBX-18); may be empty
 */
public record Origin(String sender, String device, Bed bed, Patient patient) {}
