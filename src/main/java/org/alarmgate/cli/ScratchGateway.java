package org.alarmgate.cli;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.alarmgate.cli.local.Scratch;

/**
 * The gateway with the shipped routes and model, on free loopback ports, leaving nothing behind.
 */
final class ScratchGateway implements AutoCloseable {
  private final Path dataDir;
  private final int port;
  private final Standalone gateway;

  /** Returns once the gateway takes alarms. {@code settings} are as {@code --set} gives them. */
  ScratchGateway(Map<String, String> settings) throws IOException {
    this(settings, dataDir -> {});
  }

  /** {@code prepare} is given the data folder before the gateway opens it. */
  ScratchGateway(Map<String, String> settings, Consumer<Path> prepare) throws IOException {
    this.port = freePort();
    this.dataDir = Files.createTempDirectory("alarmgate-");
    Map<String, String> all = new HashMap<>(settings);
    all.put("data-dir", dataDir.toString());
    all.put("bind", "127.0.0.1");
    all.put("mllp.port", Integer.toString(port));
    all.put("http.port", "0");
    try {
      prepare.accept(dataDir);
      this.gateway = Standalone.start(Home.resolve("routes"), all);
    } catch (RuntimeException e) {
      Scratch.remove(dataDir);
      throw e;
    }
  }

  static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    }
  }

  /** Where it listens for MLLP. */
  int port() {
    return port;
  }

  /** Where its console is. */
  String url() {
    return "http://127.0.0.1:" + gateway.httpPort() + "/";
  }

  @Override
  public void close() throws IOException {
    try {
      gateway.close();
    } finally {
      Scratch.remove(dataDir);
    }
  }
}
