package org.alarmgate.serial;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** One connection to a serial device server. An interrupt closes it. For one thread at a time. */
final class SerialLine implements AutoCloseable {
  /** A line at the wrong speed gives noise without end. */
  private static final int MAX_UNEXPECTED = 4096;

  private final SocketChannel channel;

  /** What came before an awaited reply, and which that was. */
  record Reply(String before, String mark) {}

  SerialLine(URI url, Duration timeout) throws IOException {
    channel = SocketChannel.open();
    try {
      channel.socket().setTcpNoDelay(true);
      channel.socket().setKeepAlive(true);
      channel
          .socket()
          .connect(new InetSocketAddress(url.getHost(), url.getPort()), (int) timeout.toMillis());
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /**
   * Discards what is unread, so that an old reply cannot pass for the next one. False if the far
   * end has closed.
   */
  boolean clear() {
    try {
      channel.configureBlocking(false);
      int read = channel.read(ByteBuffer.allocate(MAX_UNEXPECTED));
      read = read > 0 ? channel.read(ByteBuffer.allocate(1)) : read;
      channel.configureBlocking(true);
      return read == 0;
    } catch (IOException e) {
      return false;
    }
  }

  void write(String text) throws IOException {
    channel.socket().getOutputStream().write(text.getBytes(US_ASCII));
  }

  /** Reads up to the first of these marks. Empty if none comes in time. */
  Optional<Reply> await(Duration timeout, String... marks) throws IOException {
    long deadline = System.nanoTime() + timeout.toNanos();
    StringBuilder read = new StringBuilder();
    try {
      for (long left = timeout.toMillis();
          left > 0 && read.length() < MAX_UNEXPECTED;
          left = TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime())) {
        channel.socket().setSoTimeout((int) left);
        int next = channel.socket().getInputStream().read();
        if (next < 0) {
          throw new EOFException("the connection was closed");
        }
        // A device server that is set to eight bits passes the parity bit on.
        read.append((char) (next & 0x7F));
        for (String mark : marks) {
          int at = read.length() - mark.length();
          if (at >= 0 && read.indexOf(mark, at) == at) {
            return Optional.of(new Reply(read.substring(0, at), mark));
          }
        }
      }
      return Optional.empty();
    } catch (SocketTimeoutException e) {
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException alreadyGone) {
      // Nothing is owed on a line that is being given up.
    }
  }
}
