package org.alarmgate.gateway;

import org.alarmgate.ledger.Destination;

/** A declared destination with its queue, and whether it answers. */
record Line(Destination destination, Outbox outbox, Contact contact) {
  String name() {
    return destination.name();
  }

  Operations.Outlet outlet() {
    return new Operations.Outlet(
        destination,
        contact.isTried(),
        contact.problem(),
        contact.lostFor(),
        outbox.size(),
        outbox.oldest(),
        outbox.longestWait());
  }
}
