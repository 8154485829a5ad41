package org.alarmgate.capture;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.support.Threads;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes a feed to files, and deletes the oldest to stay within a size. It has a thread of its own,
 * and leaves messages out before it would delay one. Thread-safe.
 */
public final class CaptureWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CaptureWriter.class);

  private static final int FILES = 10;
  private static final int MAX_QUEUED_BYTES = 32 << 20;
  private static final DateTimeFormatter NAME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final Path folder;
  private final long maxBytes;
  private final Runnable onSkipped;
  private final ExecutorService thread;
  private final Semaphore room = new Semaphore(MAX_QUEUED_BYTES);

  /** Oldest first. */
  private final NavigableMap<Path, Long> sizes = new TreeMap<>();

  private @Nullable OutputStream out;
  private long total;
  private long number;
  private boolean isFailing;

  /**
   * Goes on in a folder that has files already. {@code onSkipped} hears of each message that is
   * left out.
   */
  public CaptureWriter(Path folder, long maxBytes, Runnable onSkipped, Threads threads) {
    this.folder = folder;
    this.maxBytes = maxBytes;
    this.onSkipped = onSkipped;
    try (Stream<Path> files = Files.list(Files.createDirectories(folder, ownerOnly("rwx------")))) {
      for (Path file :
          files
              .filter(
                  each ->
                      each.getFileName()
                          .toString()
                          .matches("\\d{8}-\\w+\\" + CaptureFormat.EXTENSION))
              .toList()) {
        sizes.put(file, Files.size(file));
        total += Files.size(file);
        number = Math.max(number, Long.parseLong(file.getFileName().toString().substring(0, 8)));
      }
    } catch (IOException e) {
      throw new BadInputException(
          folder + ": expected a folder that can be written (" + e + ")", e);
    }
    thread = Executors.newSingleThreadExecutor(threads.named("capture"));
  }

  public void add(CapturedMessage message) {
    // A tiny message still takes a place in the queue.
    int cost = message.bytes().length + 256;
    if (!room.tryAcquire(cost)) {
      onSkipped.run();
      return;
    }
    // Made now, since a route may change the bytes.
    byte[] record = CaptureFormat.write(message);
    try {
      thread.execute(
          () -> {
            write(record, message.at());
            room.release(cost);
          });
    } catch (RejectedExecutionException closed) {
      onSkipped.run();
    }
  }

  @Override
  public void close() {
    thread.execute(this::closeFile);
    Threads.finish(thread);
  }

  private void write(byte[] record, Instant at) {
    long needed = (long) record.length + CaptureFormat.FIRST_LINE.length;
    try {
      if (needed > maxBytes) {
        onSkipped.run();
        return;
      }
      if (out != null && sizes.lastEntry().getValue() + needed > maxBytes / FILES) {
        closeFile();
      }
      while (total + needed > maxBytes) {
        Files.deleteIfExists(sizes.firstKey());
        total -= sizes.pollFirstEntry().getValue();
      }
      append(out == null ? openFile(at) : out, record);
      isFailing = false;
    } catch (IOException e) {
      closeFile();
      onSkipped.run();
      if (!isFailing) {
        LOG.warn("The capture cannot be written, and leaves messages out: {}", e.toString());
      }
      isFailing = true;
    }
  }

  /** The number comes first, so that the names keep their order when the clock is set back. */
  private OutputStream openFile(Instant at) throws IOException {
    if (isFailing
        && !sizes.isEmpty()
        && sizes.lastEntry().getValue() <= CaptureFormat.FIRST_LINE.length) {
      // A full disk must not leave a file for each message.
      Files.deleteIfExists(sizes.lastKey());
      total -= sizes.pollLastEntry().getValue();
    }
    Path file =
        folder.resolve(
            String.format(
                Locale.ROOT, "%08d-%s%s", ++number, NAME.format(at), CaptureFormat.EXTENSION));
    OutputStream opened =
        Channels.newOutputStream(
            Files.newByteChannel(
                file,
                Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
                ownerOnly("rw-------")));
    out = opened;
    sizes.put(file, 0L);
    append(opened, CaptureFormat.FIRST_LINE);
    return opened;
  }

  private void append(OutputStream to, byte[] bytes) throws IOException {
    to.write(bytes);
    sizes.merge(sizes.lastKey(), (long) bytes.length, Long::sum);
    total += bytes.length;
  }

  private void closeFile() {
    OutputStream open = out;
    out = null;
    try {
      if (open != null) {
        open.close();
      }
    } catch (IOException e) {
      LOG.warn("A capture file could not be closed: {}", e.toString());
    }
  }

  private FileAttribute<?>[] ownerOnly(String permissions) {
    return folder.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new FileAttribute<?>[0];
  }
}
