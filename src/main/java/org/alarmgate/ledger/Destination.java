package org.alarmgate.ledger;

import org.alarmgate.alarm.Words;

/**
 * An outbox, by the name it has in the routes.
 *
 * @param fallbackFor the destination that it stands in for; empty for one that gets everything
 */
public record Destination(String name, Role role, String fallbackFor) {
  public Destination(String name, Role role) {
    this(name, role, "");
  }

  /** What a destination is for, which decides what it gets. */
  public enum Role {
    /** Calls someone. It gets no alarm that ended in its hold, and in shadow mode no verdicts. */
    PAGER,
    /** Keeps a record. It gets every change of every alarm, with its verdict in every mode. */
    RECORD;

    @Override
    public String toString() {
      return Words.of(this);
    }
  }
}
