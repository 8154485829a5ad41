package org.alarmgate.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.awaitility.Awaitility.await;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A TAP terminal or an ESPA paging system behind a device server, which takes one connection at a
 * time.
 */
public final class SerialTerminal implements AutoCloseable {
  /** A page whose checksum was right, with the bytes of its last block. */
  public record Call(String recipient, String text, String block) {}

  public static final String ACK = "\u0006";
  public static final String NAK = "\u0015";

  /** Gives the reply to a page; null for none. */
  public volatile Function<Call, String> reply = call -> ACK;

  /** The device server still takes connections then. */
  public volatile boolean isUnplugged;

  public final List<Call> calls = new CopyOnWriteArrayList<>();
  public final List<String> logons = new CopyOnWriteArrayList<>();

  public final Queue<Character> heard = new ConcurrentLinkedQueue<>();

  private final String scheme;
  private final ServerSocket server;
  private volatile Socket line;

  public SerialTerminal(String scheme) throws IOException {
    this.scheme = scheme;
    this.server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    Thread thread = new Thread(this::serve);
    thread.setDaemon(true);
    thread.start();
  }

  public String url() {
    return scheme + "://127.0.0.1:" + server.getLocalPort();
  }

  public List<Call> awaitCalls(int count) {
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(60))
        .until(() -> calls.size() >= count);
    return List.copyOf(calls);
  }

  @Override
  public void close() throws IOException {
    server.close();
    if (line != null) {
      line.close();
    }
  }

  private void serve() {
    while (!server.isClosed()) {
      try (Socket socket = server.accept()) {
        line = socket;
        socket.setTcpNoDelay(true);
        if (scheme.equals("tap")) {
          tap();
        } else {
          espa();
        }
      } catch (IOException closed) {
        // The next connection starts afresh.
      }
    }
  }

  private void tap() throws IOException {
    StringBuilder fields = new StringBuilder();
    while (true) {
      char first = read();
      if (first == '\r') {
        write("ID=");
      } else if (first == 0x1b) {
        logons.add(until("\r").strip());
        write("110 1.8\r\u0006\r\u001b[p\r");
      } else if (first == 4) {
        until("\r");
        write("115 Goodbye\r\u001b\u0004\r");
      } else if (first == 2) {
        String block = first + until("\u0003\u0017\u001f");
        String sum = until("\r");
        int given = (sum.charAt(0) - '0') * 256 + (sum.charAt(1) - '0') * 16 + sum.charAt(2) - '0';
        String answer = block.chars().sum() % 4096 == given && block.length() <= 252 ? ACK : NAK;
        fields.append(answer.equals(ACK) ? block.substring(1, block.length() - 1) : "");
        if (answer.equals(ACK) && block.endsWith("\u0003")) {
          String[] parts = fields.toString().split("\r", -1);
          fields.setLength(0);
          answer = take(new Call(parts[0], parts[1], block + sum));
        }
        write(answer == null ? "" : answer + "\r");
      }
    }
  }

  private void espa() throws IOException {
    for (char before = 0, next; ; before = next) {
      next = read();
      if (next == 5 && before == '2') {
        write(ACK);
      } else if (next == 1) {
        String block = until("\u0003");
        char check = read();
        Map<Character, String> records =
            Arrays.stream(block.substring(2, block.length() - 1).split("\u001e", -1))
                .collect(
                    Collectors.toMap(record -> record.charAt(0), record -> record.substring(2)));
        write(
            block.chars().reduce(0, (a, b) -> a ^ b) != check
                ? "1" + NAK
                : Objects.requireNonNullElse(
                    take(new Call(records.get('1'), records.get('2'), next + block + check)), ""));
      }
    }
  }

  private String take(Call call) {
    String answer = reply.apply(call);
    calls.add(call);
    return answer;
  }

  private String until(String ends) throws IOException {
    StringBuilder text = new StringBuilder();
    do {
      text.append(read());
    } while (ends.indexOf(text.charAt(text.length() - 1)) < 0);
    return text.toString();
  }

  private char read() throws IOException {
    int next = line.getInputStream().read();
    if (next < 0) {
      throw new EOFException();
    }
    heard.add((char) next);
    return (char) next;
  }

  /** With even parity in the eighth bit. */
  private void write(String text) throws IOException {
    byte[] bytes = text.getBytes(ISO_8859_1);
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] |= (byte) (Integer.bitCount(bytes[i]) % 2 << 7);
    }
    line.getOutputStream().write(isUnplugged ? new byte[0] : bytes);
  }
}
