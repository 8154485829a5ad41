package org.alarmgate.gateway.site;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.ledger.ConfigChanges;
import org.alarmgate.support.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A value that is read from files, and read again when they change. Thread-safe. */
public final class Reloadable<T> implements Supplier<T> {
  private static final Logger LOG = LoggerFactory.getLogger(Reloadable.class);

  /** Of each file, for the record. */
  private static final int MAX_RECORDED_BYTES = 4 << 20;

  private final String subject;
  private final Supplier<List<Path>> files;
  private final Supplier<T> reader;
  private final Consumer<T> onChange;
  private final Function<List<Path>, String> content;
  private volatile T value;
  private String read;
  private String seen;

  /**
   * Reads the value, or throws {@link BadInputException}.
   *
   * @param onChange is given each later value, and may throw to refuse it
   * @param content gives what is recorded of the files
   */
  public Reloadable(
      String subject,
      Supplier<List<Path>> files,
      Supplier<T> reader,
      Consumer<T> onChange,
      Function<List<Path>, String> content) {
    this.content = content;
    this.subject = subject;
    this.files = files;
    this.reader = reader;
    this.onChange = onChange;
    this.read = stamp(files);
    this.seen = read;
    this.value = reader.get();
  }

  Reloadable(String subject, Supplier<List<Path>> files, Supplier<T> reader) {
    this(subject, files, reader, value -> {}, Reloadable::texts);
  }

  @Override
  public T get() {
    return value;
  }

  /**
   * Reloads once the files have changed and then stood still since the last poll, so never a
   * half-saved one.
   */
  public synchronized Optional<ConfigChanges.Change> poll(Instant now) {
    String stamp = stamp(files);
    boolean settled = stamp.equals(seen);
    seen = stamp;
    return settled && !stamp.equals(read) ? Optional.of(reload(now)) : Optional.empty();
  }

  /** If the files are wrong, the old value stays. */
  synchronized ConfigChanges.Change reload(Instant now) {
    read = stamp(files);
    try {
      T next = reader.get();
      onChange.accept(next);
      value = next;
    } catch (RuntimeException e) {
      if (!Failures.isExpected(e)) {
        LOG.error("Internal error in reading the {}", subject, Failures.redacted(e));
      }
      LOG.error("Refused the edit and kept the old {}: {}", subject, Failures.describe(e));
      return new ConfigChanges.Change(now, subject, Failures.describe(e), content());
    }
    LOG.info("Reloaded the {}", subject);
    return current(now);
  }

  ConfigChanges.Change current(Instant now) {
    return new ConfigChanges.Change(now, subject, "", content());
  }

  private String content() {
    try {
      return content.apply(files.get());
    } catch (BadInputException e) {
      return "";
    }
  }

  /**
   * Text files whole, each under its name if there are several. A model's manifest has its
   * checksum.
   */
  static String texts(List<Path> files) {
    List<Path> texts =
        files.stream()
            .filter(
                file -> file.toString().matches("(?i).*\\.(ya?ml|csv|json)") && Files.exists(file))
            .toList();
    return texts.stream()
        .map(
            file ->
                (texts.size() > 1 ? "# " + file.getFileName() + "\n" : "")
                    + TextFiles.read(file, MAX_RECORDED_BYTES))
        .collect(Collectors.joining("\n"));
  }

  private static String stamp(Supplier<List<Path>> files) {
    try {
      return files.get().stream().map(Reloadable::stamp).collect(Collectors.joining("\n"));
    } catch (BadInputException e) {
      return "unlisted";
    }
  }

  private static String stamp(Path file) {
    try {
      BasicFileAttributes is = Files.readAttributes(file, BasicFileAttributes.class);
      return file
          + " "
          + is.size()
          + " "
          + is.lastModifiedTime()
          + " "
          + is.fileKey()
          + " "
          + Files.isReadable(file);
    } catch (IOException e) {
      return file + " absent";
    }
  }
}
