package org.alarmgate.motion;

import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Video decoded by an ffmpeg process. */
final class Ffmpeg implements Video {
  /** Looked up on the PATH. */
  static final String PROGRAM = "ffmpeg";

  /** Containers of video only: ffmpeg would also follow a playlist, and render a text file. */
  private static final String FORMATS =
      "mov,avi,matroska,mpegts,mpeg,flv,asf,ogg,mxf,nut,ivf,gif,h264,hevc,m4v,mpegvideo,mjpeg,"
          + "mpjpeg,yuv4mpegpipe";

  private final Process process;
  private final String failure;
  private @Nullable Y4mVideo frames;

  static boolean isInstalled(String program) {
    try {
      return new ProcessBuilder(program, "-version")
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start()
              .onExit()
              .join()
              .exitValue()
          == 0;
    } catch (IOException e) {
      return false;
    }
  }

  static Ffmpeg ofFile(String program, Path file) throws IOException {
    return new Ffmpeg(
        program,
        List.of("-protocol_whitelist", "file", "-format_whitelist", FORMATS),
        "file:" + file.toAbsolutePath(),
        "ffmpeg, which reads more, is not installed",
        "ffmpeg cannot read it");
  }

  static Ffmpeg ofRtsp(String program, URI url, Duration timeout) throws IOException {
    // Over UDP a lost packet smears the picture, which looks like motion.
    String options =
        "-rtsp_transport tcp -allowed_media_types video -analyzeduration 500000 -threads 1 -timeout "
            + timeout.toNanos() / 1000;
    return new Ffmpeg(
        program,
        List.of(options.split(" ", -1)),
        url.toString(),
        "RTSP needs ffmpeg, which is not installed; install it or use the MJPEG URL",
        "ffmpeg gets no video: check the address, the user and the password");
  }

  private Ffmpeg(String program, List<String> options, String input, String missing, String failure)
      throws IOException {
    this.failure = failure;
    List<String> command = new ArrayList<>(List.of(program, "-nostdin", "-loglevel", "quiet"));
    command.addAll(options);
    command.addAll(List.of("-max_pixels", String.valueOf(2 * Frame.MAX_SIDE * Frame.MAX_SIDE)));
    command.addAll(List.of("-i", input, "-map", "0:v:0", "-pix_fmt", "gray"));
    command.addAll(List.of("-f", "yuv4mpegpipe", "-flush_packets", "1", "pipe:1"));
    try {
      // Its messages quote the URL, password included.
      process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    } catch (IOException e) {
      throw new IOException(missing, e);
    }
  }

  @Override
  public @Nullable Shot next() throws IOException {
    if (frames == null) {
      try {
        frames = new Y4mVideo(process.getInputStream());
      } catch (EOFException e) {
        throw new IOException(failure, e);
      }
    }
    Shot shot = frames.next();
    if (shot == null && process.onExit().join().exitValue() != 0) {
      throw new IOException(failure);
    }
    return shot;
  }

  @Override
  public void abort() {
    process.destroyForcibly();
  }

  @Override
  public void close() {
    abort();
  }
}
