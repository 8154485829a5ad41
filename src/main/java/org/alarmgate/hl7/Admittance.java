package org.alarmgate.hl7;

import java.net.InetAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import javax.net.ssl.SSLContext;

/**
 * Whom a listener serves, and how much of them.
 *
 * @param mutual whether a peer must show a certificate
 * @param patience for the rest of a frame that has begun
 * @param maxBufferedBytes of unfinished frames, on all connections together
 */
public record Admittance(
    Optional<SSLContext> tls,
    boolean mutual,
    Predicate<InetAddress> allowed,
    int maxConnections,
    Duration patience,
    long maxBufferedBytes) {
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  /** Anyone, within what the heap allows. */
  public static final Admittance OPEN =
      new Admittance(
          Optional.empty(),
          false,
          peer -> true,
          (int) Math.min(10_000, HEAP >> 19),
          Duration.ofSeconds(60),
          Math.max(2L * Frame.MAX_BYTES, HEAP / 8));

  public Admittance with(
      Optional<SSLContext> context, boolean certificates, Predicate<InetAddress> peers) {
    return new Admittance(context, certificates, peers, maxConnections, patience, maxBufferedBytes);
  }
}
