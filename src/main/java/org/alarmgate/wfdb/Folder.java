package org.alarmgate.wfdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;

/** Where the files of a record lie: a folder on disk or in a zip. */
sealed interface Folder {
  /** The file as a user would look for it. */
  String place(String file);

  /** A missing file, or one of more than {@code maxBytes}, is refused. */
  byte[] read(String file, int maxBytes);

  boolean has(String file);

  /** The folder above; at the top, this one. */
  Folder parent();

  private static BadInputException tooLarge(String place, int maxBytes) {
    return new BadInputException(place + ": is larger than the limit of " + maxBytes + " bytes");
  }

  record OnDisk(Path header) implements Folder {
    @Override
    public boolean has(String file) {
      return Files.isRegularFile(header.resolveSibling(file));
    }

    @Override
    public Folder parent() {
      Path folder = header.toAbsolutePath().normalize().getParent();
      return folder == null || folder.getParent() == null ? this : new OnDisk(folder);
    }

    @Override
    public String place(String file) {
      return header.resolveSibling(file).toString();
    }

    @Override
    public byte[] read(String file, int maxBytes) {
      Path path = header.resolveSibling(file);
      if (path.toFile().length() > maxBytes) {
        throw tooLarge(place(file), maxBytes);
      }
      return TextFiles.bytes(path, maxBytes);
    }
  }

  /** {@code prefix} is empty or ends in a slash. */
  record InZip(Path zip, String prefix) implements Folder {
    static ZipFile open(Path zip) throws IOException {
      // Names that an archive does not mark as UTF-8 are in a code page, and must not stop us.
      return new ZipFile(zip.toFile(), ISO_8859_1);
    }

    @Override
    public boolean has(String file) {
      try (ZipFile archive = open(zip)) {
        return archive.getEntry(prefix + file) != null;
      } catch (IOException e) {
        throw new BadInputException(zip + ": cannot be read (" + e.getMessage() + ")", e);
      }
    }

    @Override
    public Folder parent() {
      return prefix.isEmpty()
          ? new OnDisk(zip)
          : new InZip(zip, prefix.replaceFirst("[^/\\\\]*[/\\\\]$", ""));
    }

    @Override
    public String place(String file) {
      return zip + "!/" + prefix + file;
    }

    @Override
    public byte[] read(String file, int maxBytes) {
      try (ZipFile archive = open(zip)) {
        ZipEntry entry = archive.getEntry(prefix + file);
        if (entry == null) {
          throw new BadInputException(place(file) + ": no such file");
        }
        if (entry.getSize() > maxBytes) {
          throw tooLarge(place(file), maxBytes);
        }
        try (InputStream in = archive.getInputStream(entry)) {
          return in.readNBytes(maxBytes);
        }
      } catch (IOException e) {
        throw new BadInputException(place(file) + ": cannot be read (" + e.getMessage() + ")", e);
      }
    }
  }
}
