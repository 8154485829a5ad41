package org.alarmgate.wfdb;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;

/** A record that has been found and not yet read. Every failure is a {@link BadInputException}. */
public final class RecordFile {
  private static final int MAX_HEADER_BYTES = 1 << 20;
  private static final int MAX_DATA_BYTES = 256 << 20;
  private static final String HEADER = ".hea";

  private final Folder folder;
  private final String headerFile;

  private RecordFile(Folder folder, String headerFile) {
    this.folder = folder;
    this.headerFile = headerFile;
  }

  /**
   * The records at a path, in name order: at least one. The path is a header, a signal file, a
   * record's name without an extension, a zip, or a folder, which is searched to any depth.
   */
  public static List<RecordFile> find(Path path) {
    List<RecordFile> found;
    try {
      if (Files.isDirectory(path)) {
        found = withoutSegments(inFolder(path));
      } else if (hasExtension(path.toString(), ".zip") && Files.exists(path)) {
        found = withoutSegments(inZip(path));
      } else {
        found = List.of(onDisk(headerOf(path)));
      }
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(path + ": cannot be read (" + e.getMessage() + ")", e);
    }
    if (found.isEmpty()) {
      throw new BadInputException(path + ": holds no WFDB record (no .hea file)");
    }
    return found;
  }

  /** The header's file name without its extension. */
  public String name() {
    return headerFile.substring(0, headerFile.length() - HEADER.length());
  }

  public Recording read() {
    Header header = header();
    return new Recording(
        name(),
        only(header, Vocabulary::kind, "kinds of alarm"),
        only(header, Vocabulary::label, "labels"),
        header.segments().isEmpty()
            ? signals(header)
            : Segments.join(header, this::signalsOf, toString()));
  }

  Folder folder() {
    return folder;
  }

  private Header header() {
    return Header.parse(TextFiles.decode(folder.read(headerFile, MAX_HEADER_BYTES)), toString());
  }

  private List<Signal> signals(Header header) {
    return SignalFiles.read(header, folder, toString(), MAX_DATA_BYTES);
  }

  private RecordFile fileOf(Header.Segment segment) {
    return new RecordFile(folder, Header.beside(segment.name(), toString()) + HEADER);
  }

  private List<Signal> signalsOf(Header.Segment segment) {
    RecordFile file = fileOf(segment);
    Header header = file.header();
    if (!header.segments().isEmpty()) {
      throw new BadInputException(file + ": is a segment, and so cannot have segments itself");
    }
    return file.signals(header);
  }

  /** A segment has a header too, but is no record by itself. */
  private static List<RecordFile> withoutSegments(List<RecordFile> found) {
    Set<String> segments = new HashSet<>();
    for (RecordFile file : found) {
      try {
        file.header().segments().stream()
            .map(segment -> file.fileOf(segment).toString())
            .filter(place -> !place.equals(file.toString()))
            .forEach(segments::add);
      } catch (BadInputException reportedWhenRead) {
        // One bad header must not hide the other records.
      }
    }
    return found.stream().filter(file -> !segments.contains(file.toString())).toList();
  }

  /** The reference annotations, from the record's {@code .atr} file. */
  public List<Annotation> annotations() {
    String file = name() + ".atr";
    return Annotation.parse(folder.read(file, MAX_DATA_BYTES), folder.place(file));
  }

  /** Where the header is. */
  @Override
  public String toString() {
    return folder.place(headerFile);
  }

  private <T> Optional<T> only(Header header, Function<String, Optional<T>> meaning, String what) {
    List<T> said =
        header.comments().stream()
            .flatMap(line -> meaning.apply(line).stream())
            .distinct()
            .toList();
    if (said.size() > 1) {
      throw new BadInputException(this + ": its comments give different " + what + ": " + said);
    }
    return said.stream().findFirst();
  }

  private static Path headerOf(Path path) {
    String name = String.valueOf(path.getFileName());
    if (hasExtension(name, HEADER) && Files.exists(path)) {
      return path;
    }
    boolean exists = Files.exists(path);
    Path header = path.resolveSibling((exists ? name.replaceFirst("\\.\\w+$", "") : name) + HEADER);
    if (Files.exists(header)) {
      return header;
    }
    throw new BadInputException(
        path
            + (exists
                ? ": is not a WFDB record, expected a .hea file, a folder or a .zip"
                : ": no such file or folder"));
  }

  private static List<RecordFile> inFolder(Path path) throws IOException {
    try (Stream<Path> files = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(file -> isHeader(String.valueOf(file.getFileName())) && !Files.isDirectory(file))
          .sorted()
          .map(RecordFile::onDisk)
          .toList();
    }
  }

  private static RecordFile onDisk(Path header) {
    return new RecordFile(new Folder.OnDisk(header), String.valueOf(header.getFileName()));
  }

  private static List<RecordFile> inZip(Path zip) throws IOException {
    List<RecordFile> found = new ArrayList<>();
    try (ZipFile archive = Folder.InZip.open(zip)) {
      for (String entry : archive.stream().map(ZipEntry::getName).sorted().toList()) {
        int cut = Math.max(entry.lastIndexOf('/'), entry.lastIndexOf('\\')) + 1;
        if (isHeader(entry.substring(cut))) {
          found.add(
              new RecordFile(new Folder.InZip(zip, entry.substring(0, cut)), entry.substring(cut)));
        }
      }
    }
    return found;
  }

  /** Leaves out hidden files, such as the {@code ._name.hea} that macOS adds to archives. */
  private static boolean isHeader(String file) {
    return hasExtension(file, HEADER) && !file.startsWith(".");
  }

  private static boolean hasExtension(String file, String extension) {
    return file.toLowerCase(Locale.ROOT).endsWith(extension);
  }
}
