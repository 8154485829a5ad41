package org.alarmgate.alarm;

/**
 * Proof that a receiver took a message (S13).
 *
 * @param sent what it was given, after any change by the route
 * @param answer what it said, which may hold patient data
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Receipt(byte[] sent, String answer) {}
