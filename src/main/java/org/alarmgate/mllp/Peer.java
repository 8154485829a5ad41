package org.alarmgate.mllp;

import java.util.function.Predicate;

/**
 * The far end of a connection that messages come in on.
 *
 * @param push sends it a message of our own; false once it has gone
 */
public record Peer(String address, int port, Predicate<byte[]> push) {
  /** For messages that a route brings from elsewhere. */
  public static final Peer NONE = new Peer("", 0, message -> false);

  @Override
  public String toString() {
    return address.isEmpty() ? "a route" : address + ":" + port;
  }
}
