package org.alarmgate.serial;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Priority;
import org.alarmgate.input.Value;
import org.alarmgate.paging.Communicator;
import org.alarmgate.paging.Page;
import org.alarmgate.paging.PageStatus;
import org.alarmgate.paging.PageText;
import org.jspecify.annotations.Nullable;

/**
 * A paging system behind a serial device server. It keeps one connection, since most servers take
 * only one, and has one session on it at a time. Thread-safe.
 */
public abstract sealed class SerialPager implements Communicator, AutoCloseable
    permits TapClient, EspaClient {
  /** Of a block that was garbled on the line. */
  static final int TRIES = 3;

  private static final Duration PROBE_PERIOD = Duration.ofSeconds(10);

  final Duration timeout;
  private final URI url;
  private final ReentrantLock inUse = new ReentrantLock(true);
  private @Nullable SerialLine line;
  private long answeredNanos;

  SerialPager(URI url, Duration timeout) {
    this.url = url;
    this.timeout = timeout;
  }

  public static boolean speaks(URI url) {
    return Set.of("tap", "espa").contains(url.getScheme());
  }

  /** The {@code timeout} is for each reply. Only TAP has a {@code password}. */
  public static SerialPager of(URI url, Duration timeout, Value password) {
    return url.getScheme().equals("tap")
        ? new TapClient(url, timeout, password)
        : new EspaClient(url, timeout);
  }

  /** Begins a session. Throws unless the system is ready for a page. */
  abstract void open(SerialLine line) throws IOException, DeliveryException;

  /** False if the system refuses it for good. */
  abstract boolean send(SerialLine line, String recipient, String text, Priority priority)
      throws IOException, DeliveryException;

  abstract void finish(SerialLine line) throws IOException;

  @Override
  public final PageStatus submit(Page page) throws DeliveryException {
    // An id is never respelt, since that could page somebody else.
    return page.recipient().id().matches("[ -~]+") && session(Optional.of(page))
        ? PageStatus.RECEIVED
        : PageStatus.UNDELIVERABLE;
  }

  /**
   * Has a session with no page, unless one was had lately. A device server takes connections even
   * with its cable pulled.
   */
  public final void probe() throws DeliveryException {
    if (inUse.tryLock()) {
      try {
        if (line == null
            || !line.clear()
            || System.nanoTime() - answeredNanos > PROBE_PERIOD.toNanos()) {
          var unused = session(Optional.empty());
        }
      } finally {
        inUse.unlock();
      }
    }
  }

  @Override
  public final boolean isAsciiOnly() {
    return true;
  }

  @Override
  public final boolean takesReplies() {
    return false;
  }

  /** The next session connects again. */
  @Override
  public final void close() {
    inUse.lock();
    try {
      if (line != null) {
        line.close();
        line = null;
      }
    } finally {
      inUse.unlock();
    }
  }

  @Override
  public final String toString() {
    return url.getScheme() + "://" + url.getHost() + ":" + url.getPort();
  }

  final DeliveryException failure(Failure failure, String what) {
    return new DeliveryException(failure, this + " " + what);
  }

  private boolean session(Optional<Page> page) throws DeliveryException {
    try {
      inUse.lockInterruptibly();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new DeliveryException(Failure.UNANSWERED, "stopped while waiting for " + this);
    }
    Failure ifBroken = Failure.UNREACHABLE;
    try {
      SerialLine open = connected();
      open(open);
      ifBroken = Failure.UNANSWERED;
      try {
        boolean taken =
            page.isEmpty()
                || send(
                    open,
                    page.get().recipient().id(),
                    PageText.ascii(page.get().text()),
                    page.get().priority());
        answeredNanos = System.nanoTime();
        return taken;
      } finally {
        finishOrClose(open);
      }
    } catch (IOException e) {
      close();
      throw new DeliveryException(
          ifBroken,
          "no connection to "
              + this
              + " ("
              + Objects.requireNonNullElse(e.getMessage(), "closed")
              + ")");
    } catch (DeliveryException e) {
      if (e.failure() != Failure.REJECTED_TEMPORARILY) {
        // Otherwise a late reply could be taken for the next page's.
        close();
      }
      throw e;
    } finally {
      inUse.unlock();
    }
  }

  /** What became of the page is known by now. */
  private void finishOrClose(SerialLine open) {
    try {
      finish(open);
    } catch (IOException e) {
      close();
    }
  }

  private SerialLine connected() throws IOException {
    SerialLine kept = line;
    if (kept != null && kept.clear()) {
      return kept;
    }
    close();
    SerialLine fresh = new SerialLine(url, timeout);
    line = fresh;
    return fresh;
  }
}
