package org.alarmgate.server.playback;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.capture.CaptureFormat;
import org.alarmgate.capture.CapturedMessage;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.MessageFile;
import org.jspecify.annotations.Nullable;

/** The messages of capture files, and of plain HL7 and FHIR files, in the order of their times. */
public final class CapturedFeed implements AutoCloseable {
  /**
   * Longer than a bed's history and any hold, so that a gap can be cut to this with no other
   * change.
   */
  private static final Duration MAX_GAP = Duration.ofMinutes(10);

  private static final int MAX_PLAIN_BYTES = 256 << 20;
  private static final Pattern NAME = Pattern.compile("(?i)[^.].*\\.(capture|hl7|mllp|json|xml)");

  /** The route of a plain file's HL7, which stands for whichever route takes monitors' messages. */
  private static final String ANY_ROUTE = "*";

  /**
   * One message.
   *
   * @param place its file and its number in that
   * @param elapsed since the first, with long gaps cut short
   */
  public record Entry(String place, CapturedMessage message, Duration elapsed) {
    public boolean isFhir() {
      return FhirReader.looksLikeFhir(message.bytes());
    }
  }

  @FunctionalInterface
  private interface Source {
    Optional<CapturedMessage> next() throws IOException;
  }

  private record Head(int order, Path file, Source source, long number, CapturedMessage message) {}

  private final Queue<Head> heads =
      new PriorityQueue<>(
          Comparator.comparing((Head head) -> head.message().at()).thenComparingInt(Head::order));
  private final List<InputStream> open = new ArrayList<>();
  private final ZoneId zone;
  private @Nullable Entry last;

  /** Files, or folders of them. {@code zone} is that of a plain file's times with no offset. */
  public CapturedFeed(List<Path> paths, ZoneId zone) {
    this.zone = zone;
    List<Path> files = paths.stream().flatMap(path -> files(path).stream()).toList();
    try {
      for (int i = 0; i < files.size(); i++) {
        advance(i, files.get(i), source(files.get(i)), 1, Instant.MIN);
      }
      if (heads.isEmpty()) {
        throw new BadInputException(
            paths.get(0) + ": holds no captured message, and no .hl7, .json or .xml file");
      }
    } catch (BadInputException e) {
      close();
      throw e;
    }
  }

  /** Whether a path has messages, and not WFDB records. */
  public static boolean holdsMessages(Path path) {
    return Files.isDirectory(path)
        ? !files(path).isEmpty() && files(path, Pattern.compile("(?i).*\\.hea")).isEmpty()
        : Files.isRegularFile(path) && !path.toString().matches("(?i).*\\.(hea|dat|mat|zip)");
  }

  public Optional<Entry> next() {
    Head head = heads.poll();
    if (head == null) {
      return Optional.empty();
    }
    advance(head.order(), head.file(), head.source(), head.number() + 1, head.message().at());
    Duration elapsed =
        last == null
            ? Duration.ZERO
            : last.elapsed()
                .plus(
                    Collections.min(
                        List.of(
                            MAX_GAP, Duration.between(last.message().at(), head.message().at()))));
    last = new Entry(head.file() + ": message " + head.number(), head.message(), elapsed);
    return Optional.of(last);
  }

  @Override
  public void close() {
    for (InputStream in : open) {
      try {
        in.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Within a file the order stays, whatever the times say. */
  private void advance(int order, Path file, Source source, long number, Instant notBefore) {
    try {
      source
          .next()
          .map(
              next ->
                  next.at().isBefore(notBefore)
                      ? new CapturedMessage(notBefore, next.address(), next.route(), next.bytes())
                      : next)
          .ifPresent(next -> heads.add(new Head(order, file, source, number, next)));
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read (" + e + ")", e);
    }
  }

  private Source source(Path file) {
    try {
      InputStream in = new BufferedInputStream(Files.newInputStream(file));
      open.add(in);
      in.mark(64);
      boolean isCapture = CaptureFormat.isCapture(in.readNBytes(64));
      in.reset();
      if (isCapture) {
        return new CaptureFormat.Reader(in, file.toString())::next;
      }
      in.close();
    } catch (IOException e) {
      throw new BadInputException(
          file + (Files.exists(file) ? ": cannot be read (" + e + ")" : ": no such file or folder"),
          e);
    }
    Iterator<CapturedMessage> messages = plain(file).iterator();
    return () -> messages.hasNext() ? Optional.of(messages.next()) : Optional.empty();
  }

  /** A message came when it says that it was sent, or else with the one before it. */
  private List<CapturedMessage> plain(Path file) {
    byte[] bytes = TextFiles.bytes(file, MAX_PLAIN_BYTES);
    boolean isFhir = FhirReader.looksLikeFhir(bytes);
    List<byte[]> messages = isFhir ? List.of(bytes) : MessageFile.split(bytes);
    if (!isFhir
        && bytes.length > 0
        && messages.stream()
            .noneMatch(message -> new String(message, ISO_8859_1).contains("MSH"))) {
      throw new BadInputException(file + ": is no capture, and holds no HL7 or FHIR");
    }
    List<Optional<Instant>> times =
        messages.stream().map(message -> MessageTimes.sentAt(message, zone)).toList();
    Instant at = times.stream().flatMap(Optional::stream).findFirst().orElse(Instant.EPOCH);
    List<CapturedMessage> timed = new ArrayList<>();
    for (int i = 0; i < messages.size(); i++) {
      at = times.get(i).orElse(at);
      timed.add(
          new CapturedMessage(
              at,
              "",
              isFhir ? "" : ANY_ROUTE,
              isFhir ? bytes : withPlainLineEnds(messages.get(i))));
    }
    return timed;
  }

  private static byte[] withPlainLineEnds(byte[] message) {
    try {
      return Message.parse(message).withPlainLineEnds();
    } catch (MalformedException playedAsItIs) {
      return message;
    }
  }

  private static List<Path> files(Path path) {
    return files(path, NAME);
  }

  private static List<Path> files(Path path, Pattern names) {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> all = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(
              file ->
                  Files.isRegularFile(file)
                      && names.matcher(file.getFileName().toString()).matches())
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(path + ": cannot be read (" + e + ")", e);
    }
  }
}
