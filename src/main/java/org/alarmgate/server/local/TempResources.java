package org.alarmgate.server.local;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Comparator;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Temporary folders and free ports. */
public final class TempResources {
  /**
   * Under the range from which systems give out ports, where a connection could take a server's
   * while it restarts.
   */
  private static final int FIRST_PORT = 20_000;

  private static final int PORTS = 12_000;
  private static final AtomicInteger NEXT = new AtomicInteger(new SecureRandom().nextInt(PORTS));

  private TempResources() {}

  /** On loopback, and none twice. */
  static int port() throws IOException {
    for (int left = PORTS; ; left--) {
      try (ServerSocket probe =
          new ServerSocket(
              FIRST_PORT + NEXT.incrementAndGet() % PORTS, 1, InetAddress.getLoopbackAddress())) {
        return probe.getLocalPort();
      } catch (BindException taken) {
        if (left == 0) {
          throw taken;
        }
      }
    }
  }

  /** Of the files in a folder whose names end in {@code suffix}. */
  static long bytes(Path folder, String suffix) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths
          .filter(path -> path.toString().endsWith(suffix))
          .mapToLong(path -> path.toFile().length())
          .sum();
    }
  }

  public static void remove(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(path);
      }
    }
  }
}
