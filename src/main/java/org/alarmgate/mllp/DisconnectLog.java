package org.alarmgate.mllp;

import java.net.SocketAddress;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs why a listener has closed a connection: once a second at most, since peers keep trying. */
final class DisconnectLog {
  private static final Logger LOG = LoggerFactory.getLogger(DisconnectLog.class);

  private long quietUntil = System.nanoTime();

  synchronized void of(SocketAddress peer, String why) {
    if (System.nanoTime() - quietUntil >= 0) {
      quietUntil = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
      LOG.warn("Closing the connection from {}: {}", peer, why);
    }
  }
}
