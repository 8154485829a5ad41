package org.alarmgate.gateway;

import org.alarmgate.feed.Dialect;

/**
 * The message that items were read from.
 *
 * @param isHl7 if not, its alarms need a PCD-04 made for them
 * @param address the sender's IP address; may be empty
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record Source(byte[] message, boolean isHl7, String address, String dialect) {
  static Source hl7(byte[] message, String address, Dialect dialect) {
    return new Source(message, true, address, dialect.name());
  }

  static Source fhir(byte[] body) {
    return new Source(body, false, "", "fhir");
  }
}
