package org.alarmgate.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * A server under test, in a Java process of its own. The process prints its port when it is ready,
 * answers each line of input with its live heap in bytes, and ends with its input.
 */
public final class ServerProcess implements AutoCloseable {
  /** Makes the command line of a server, from its kind and for a gateway the URL of nurse call. */
  @FunctionalInterface
  public interface Launcher {
    List<String> command(String kind, String nurseCall);
  }

  private final Process process;
  private final BufferedReader output;
  private final int port;

  ServerProcess(List<String> command) throws IOException {
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    output = process.inputReader(UTF_8);
    port = (int) number();
  }

  /** The server's own side of this. */
  static void serve(int port) throws IOException {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    System.out.println(port);
    while (input.readLine() != null) {
      System.gc();
      System.out.println(Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
    }
  }

  int port() {
    return port;
  }

  long liveHeap() throws IOException {
    process.getOutputStream().write('\n');
    process.getOutputStream().flush();
    return number();
  }

  Duration cpu() {
    return process.info().totalCpuDuration().orElse(Duration.ZERO);
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join().destroyForcibly();
  }

  /** Java's own options may print lines too. */
  private long number() throws IOException {
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.matches("\\d+")) {
        return Long.parseLong(line);
      }
    }
    throw new IOException("the server under test has ended");
  }
}
