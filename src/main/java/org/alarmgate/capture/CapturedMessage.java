package org.alarmgate.capture;

import java.time.Instant;

/**
 * One HL7 message or FHIR body, as it came.
 *
 * @param address its sender's IP address; may be empty
 * @param route the id of the route that began with these bytes; empty if they went straight to the
 *     gateway
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record CapturedMessage(Instant at, String address, String route, byte[] bytes) {}
