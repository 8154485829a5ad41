package org.alarmgate.hl7;

import org.alarmgate.feed.Fault;

/** A part of a message cannot be read. */
public final class MalformedException extends Exception {
  private static final long serialVersionUID = 1L;

  private final transient Fault fault;

  public MalformedException(Fault fault) {
    // No stack trace: this is bad input, and a broken feed throws it many times a second.
    super(fault.toString(), null, false, false);
    this.fault = fault;
  }

  public Fault fault() {
    return fault;
  }
}
