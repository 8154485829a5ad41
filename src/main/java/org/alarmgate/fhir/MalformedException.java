package org.alarmgate.fhir;

import org.alarmgate.feed.Fault;

/** A part of a resource cannot be read. */
public final class MalformedException extends Exception {
  private static final long serialVersionUID = 1L;

  private final transient Fault fault;

  MalformedException(Fault fault) {
    super(fault.problem(), null, false, false);
    this.fault = fault;
  }

  public Fault fault() {
    return fault;
  }
}
