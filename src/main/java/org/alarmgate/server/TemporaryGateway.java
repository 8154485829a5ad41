package org.alarmgate.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.alarmgate.server.local.TempResources;

/**
 * The gateway with the shipped routes and model, on free loopback ports, leaving nothing behind.
 */
public final class TemporaryGateway implements AutoCloseable {
  private final Path dataDir;
  private final int port;
  private final StandaloneGateway gateway;

  /** Returns once the gateway takes alarms. {@code settings} are as {@code --set} gives them. */
  public TemporaryGateway(Map<String, String> settings) throws IOException {
    this(settings, dataDir -> {});
  }

  /** {@code prepare} is given the data folder before the gateway opens it. */
  public TemporaryGateway(Map<String, String> settings, Consumer<Path> prepare) throws IOException {
    this.port = freePort();
    this.dataDir = Files.createTempDirectory("alarmgate-");
    Map<String, String> all = new HashMap<>(settings);
    all.put("data-dir", dataDir.toString());
    all.put("bind", "127.0.0.1");
    all.put("mllp.port", Integer.toString(port));
    all.put("http.port", "0");
    try {
      prepare.accept(dataDir);
      this.gateway = StandaloneGateway.start(Home.resolve("routes"), all);
    } catch (RuntimeException e) {
      TempResources.remove(dataDir);
      throw e;
    }
  }

  public static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    }
  }

  /** Where it listens for MLLP. */
  public int port() {
    return port;
  }

  /** Where its console is. */
  public String url() {
    return "http://127.0.0.1:" + gateway.httpPort() + "/";
  }

  @Override
  public void close() throws IOException {
    try {
      gateway.close();
    } finally {
      TempResources.remove(dataDir);
    }
  }
}
