package org.alarmgate.ledger;

import org.alarmgate.alarm.Words;
import org.alarmgate.policy.Selector;

/**
 * An outbox, by the name it has in the routes.
 *
 * @param fallbackFor the destination that it stands in for; empty for most
 * @param otherwise whether it gets the alarms that no selector took, in place of its own choice
 * @param mayDrop whether its route has a step that can drop a message
 */
public record Destination(
    String name,
    Role role,
    String fallbackFor,
    Selector selector,
    boolean otherwise,
    boolean mayDrop) {
  public Destination(String name, Role role) {
    this(name, role, "");
  }

  public Destination(String name, Role role, String fallbackFor) {
    this(name, role, fallbackFor, Selector.ALL, false, false);
  }

  public boolean isPager() {
    return role == Role.PAGER;
  }

  public boolean isFallback() {
    return !fallbackFor.isEmpty();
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
