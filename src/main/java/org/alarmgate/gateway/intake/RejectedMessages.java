package org.alarmgate.gateway.intake;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.feed.Fault;
import org.alarmgate.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps broken messages for inspection, in {@code rejected/} under the data folder. They are files
 * written by a thread of their own, so that a broken feed cannot keep the ledger from an alarm
 * (S7).
 */
public final class RejectedMessages implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RejectedMessages.class);
  private static final DateTimeFormatter NAME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private static final String FRAME = "frame";
  private static final String CUT_OFF = "cut-off";
  private static final int MAX_MESSAGES = 1000;
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_QUEUED = 64;

  private final Path folder;
  private final Clock clock;
  private final Deque<String> names = new ArrayDeque<>();
  private final ThreadPoolExecutor thread;
  private long count;
  private Instant quietUntil = Instant.MIN;

  public RejectedMessages(Path dataDir, Clock clock, Threads threads) {
    thread =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(MAX_QUEUED),
            threads.named("rejects"));
    this.folder = dataDir.resolve("rejected");
    this.clock = clock;
    try (Stream<Path> files = Files.list(Files.createDirectories(folder))) {
      files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".txt"))
          .sorted()
          .forEach(name -> names.add(name.substring(0, name.length() - 4)));
    } catch (IOException e) {
      throw new BadInputException(
          folder + ": expected a folder that can be written (" + e + ")", e);
    }
  }

  /** Whether the frame of a kept message was cut off, by the lines of its {@code .txt} file. */
  public static boolean wasCutOff(Map<String, String> note) {
    // A note from before that line existed has only this fault to tell it by.
    return note.containsKey(FRAME)
        ? CUT_OFF.equals(note.get(FRAME))
        : "the frame has no end bytes".equals(note.get("fault"));
  }

  /** Completes, never with an error, when the message is kept or could not be. */
  CompletableFuture<Void> keep(byte[] message, String peer, Fault fault, boolean cutOff) {
    byte[] kept = Arrays.copyOf(message, Math.min(message.length, MAX_BYTES));
    try {
      return CompletableFuture.runAsync(() -> write(kept, peer, fault, cutOff), thread)
          .orTimeout(1, TimeUnit.SECONDS)
          .exceptionally(diskHangs -> null);
    } catch (RejectedExecutionException flood) {
      return CompletableFuture.allOf();
    }
  }

  @Override
  public void close() {
    Threads.finish(thread);
  }

  private void write(byte[] message, String peer, Fault fault, boolean cutOff) {
    Instant now = clock.instant();
    String name = NAME.format(now) + String.format(Locale.ROOT, "-%04d", ++count % 10_000);
    String where = "kept as " + folder.resolve(name + ".msg");
    try {
      Files.write(folder.resolve(name + ".msg"), message);
      Files.writeString(
          folder.resolve(name + ".txt"),
          "from: "
              + peer
              + "\nfault: "
              + fault
              + "\n"
              + FRAME
              + ": "
              + (cutOff ? CUT_OFF : "complete")
              + "\n");
      names.add(name);
      while (names.size() > MAX_MESSAGES) {
        String oldest = names.removeFirst();
        Files.deleteIfExists(folder.resolve(oldest + ".msg"));
        Files.deleteIfExists(folder.resolve(oldest + ".txt"));
      }
    } catch (IOException e) {
      where = "not kept: " + e;
    }
    // A broken feed repeats its fault many times a second.
    if (!now.isBefore(quietUntil)) {
      quietUntil = now.plusSeconds(1);
      LOG.warn("Broken message from {}: {}; {}", peer, fault, where);
    }
  }
}
