package org.alarmgate.motion;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.alarmgate.alarm.BadInputException;

/** Opens the formats that need no ffmpeg. They are told by their first bytes, not by their name. */
final class VideoFiles {
  /** For bare MJPEG, which holds no times. ffmpeg assumes the same. */
  private static final int ASSUMED_RATE = 25;

  private VideoFiles() {}

  private interface Opener {
    Video open() throws IOException;
  }

  static Video open(Path file, Consumer<String> notes) throws IOException {
    byte[] start;
    try (InputStream in = Files.newInputStream(file)) {
      start = in.readNBytes(256);
    }
    String head = new String(start, ISO_8859_1);
    if (head.matches("(?s).{4}(ftyp|moov|mdat|wide|free).*")) {
      SeekableByteChannel channel = Files.newByteChannel(file);
      return owning(channel, () -> new DecodedVideo(new Mp4Container(channel)));
    }
    InputStream in = Files.newInputStream(file);
    return owning(
        in,
        () -> {
          if (head.matches("(?s)RIFF.{4}AVI .*")) {
            return new DecodedVideo(new AviContainer(in));
          }
          if (head.startsWith("YUV4MPEG2 ")) {
            return new Y4mVideo(in);
          }
          if (Jpeg.begins(start) || head.matches("(?si)\\s*--.*image/jpeg.*")) {
            notes.accept(
                "bare MJPEG has no frame rate, so " + ASSUMED_RATE + " a second is assumed");
            return new MjpegVideo(in, ASSUMED_RATE);
          }
          throw new IOException("it is not an MP4, QuickTime, AVI, MJPEG or Y4M video");
        });
  }

  /** Closes the file if no video comes of it. */
  private static Video owning(Closeable file, Opener opener) throws IOException {
    try {
      return opener.open();
    } catch (IOException | BadInputException e) {
      file.close();
      throw e;
    } catch (RuntimeException e) {
      file.close();
      throw new IOException("its index is damaged", e);
    }
  }
}
