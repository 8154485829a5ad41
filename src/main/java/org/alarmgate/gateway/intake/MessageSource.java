package org.alarmgate.gateway.intake;

import org.alarmgate.feed.Dialect;

/**
 * The message that items were read from.
 *
 * @param isHl7 if not, its alarms need a PCD-04 made for them
 * @param address the sender's IP address; may be empty
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record MessageSource(byte[] message, boolean isHl7, String address, String dialect) {
  public static MessageSource hl7(byte[] message, String address, Dialect dialect) {
    return new MessageSource(message, true, address, dialect.name());
  }

  public static MessageSource fhir(byte[] body) {
    return new MessageSource(body, false, "", "fhir");
  }
}
