package org.alarmgate.fhir;

import org.alarmgate.feed.Fault;

/** A part of a resource cannot be read. */
final class Malformed extends Exception {
  private static final long serialVersionUID = 1L;

  private final transient Fault fault;

  Malformed(Fault fault) {
    super(fault.problem(), null, false, false);
    this.fault = fault;
  }

  Fault fault() {
    return fault;
  }
}
