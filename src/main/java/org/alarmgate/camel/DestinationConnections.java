package org.alarmgate.camel;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.mllp.MllpClient;

/** The connections to destinations, so that a probe and the messages share one. Thread-safe. */
final class DestinationConnections {
  private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(2);

  private final Map<URI, MllpClient> clients = new ConcurrentHashMap<>();

  /** Many receivers serve one connection at a time. */
  MllpClient mllp(URI url) {
    return clients.computeIfAbsent(url, key -> new MllpClient(key, PROBE_TIMEOUT));
  }

  /** Throws unless something listens at the URL. */
  void probe(URI url) throws DeliveryException, InterruptedException {
    if (url.getScheme().startsWith("mllp")) {
      mllp(url).probe();
      return;
    }
    int port = url.getPort() > 0 ? url.getPort() : url.getScheme().endsWith("https") ? 443 : 80;
    try (Socket socket = new Socket()) {
      socket.connect(new InetSocketAddress(url.getHost(), port), (int) PROBE_TIMEOUT.toMillis());
    } catch (IOException e) {
      throw new DeliveryException(
          Failure.UNREACHABLE, "cannot connect to " + url.getHost() + ":" + port);
    }
  }
}
