package org.alarmgate.camel;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.mllp.MllpClient;
import org.alarmgate.paging.Communicator;
import org.alarmgate.serial.SerialPager;

/** The connections to destinations, so that a probe and the messages share one. Thread-safe. */
final class DestinationConnections {
  private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(2);

  private final Map<URI, MllpClient> clients = new ConcurrentHashMap<>();
  private final Map<URI, SerialPager> serialPagers = new ConcurrentHashMap<>();

  /** Many receivers serve one connection at a time. */
  MllpClient mllp(URI url) {
    return clients.computeIfAbsent(url, key -> new MllpClient(key, PROBE_TIMEOUT));
  }

  /** Its outbox's probe and its pages share the line. The last settings hold. */
  void share(URI url, SerialPager pager) {
    Optional.ofNullable(serialPagers.put(url, pager)).ifPresent(SerialPager::close);
  }

  /**
   * Whichever pager has the line when a page is due, since an escalation outlives a reload of its
   * route.
   */
  Communicator serial(URI url) {
    SerialPager now = requireNonNull(serialPagers.get(url));
    return now.through(page -> serialPagers.getOrDefault(url, now).submit(page));
  }

  /** Throws unless something listens at the URL. */
  void probe(URI url) throws DeliveryException, InterruptedException {
    if (url.getScheme().startsWith("mllp")) {
      mllp(url).probe();
      return;
    }
    SerialPager serial = serialPagers.get(url);
    if (serial != null) {
      serial.probe();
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
