package org.alarmgate.mllp;

import java.net.InetAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import javax.net.ssl.SSLContext;

/**
 * Whom a listener serves, and how much of them.
 *
 * @param mutual whether a peer must show a certificate
 * @param frameTimeout for the rest of a frame that has begun
 * @param maxBufferedBytes of unfinished frames, on all connections together
 */
public record ListenerLimits(
    Optional<SSLContext> tls,
    boolean mutual,
    Predicate<InetAddress> allowed,
    int maxConnections,
    Duration frameTimeout,
    long maxBufferedBytes) {
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  /** Anyone, within what the heap allows. */
  public static final ListenerLimits OPEN =
      new ListenerLimits(
          Optional.empty(),
          false,
          peer -> true,
          (int) Math.min(10_000, HEAP >> 19),
          Duration.ofSeconds(60),
          Math.max(2L * Frame.MAX_BYTES, HEAP / 8));

  public ListenerLimits with(
      Optional<SSLContext> context, boolean certificates, Predicate<InetAddress> peers) {
    return new ListenerLimits(
        context, certificates, peers, maxConnections, frameTimeout, maxBufferedBytes);
  }
}
