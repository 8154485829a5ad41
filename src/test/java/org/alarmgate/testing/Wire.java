package org.alarmgate.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;

/** One end of an MLLP connection on a plain socket, free to misbehave. */
public final class Wire implements AutoCloseable {
  private final Socket socket;
  private final InputStream in;

  public Wire(int port) throws IOException {
    this(new Socket(InetAddress.getLoopbackAddress(), port));
  }

  public Wire(Socket socket) throws IOException {
    this.socket = socket;
    socket.setSoTimeout(60_000);
    socket.setTcpNoDelay(true);
    this.in = new BufferedInputStream(socket.getInputStream());
  }

  public static String framed(String message) {
    return "\u000b" + message + "\u001c\r";
  }

  public static int freePort() {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A read fails after this long. */
  public Wire waiting(Duration timeout) throws IOException {
    socket.setSoTimeout((int) timeout.toMillis());
    return this;
  }

  /** Sends a message and returns its ACK. */
  public String send(String message) throws IOException {
    write(framed(message));
    return read();
  }

  /** Writes exactly this, one byte for each character. */
  public void write(String raw) throws IOException {
    socket.getOutputStream().write(raw.getBytes(ISO_8859_1));
  }

  /** The next frame, one character for each byte. */
  public String read() throws IOException {
    StringBuilder frame = new StringBuilder();
    for (int b = in.read(); b != 0x1c; b = in.read()) {
      if (b < 0) {
        throw new EOFException();
      }
      frame.append((char) b);
    }
    return frame.substring(frame.indexOf("\u000b") + 1);
  }

  public void closeOutput() throws IOException {
    socket.shutdownOutput();
  }

  /** Closes with a TCP reset. */
  public void reset() throws IOException {
    socket.setSoLinger(true, 0);
    socket.close();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
