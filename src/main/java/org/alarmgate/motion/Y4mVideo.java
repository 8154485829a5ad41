package org.alarmgate.motion;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Uncompressed YUV4MPEG2, which is also how ffmpeg hands its frames over. */
final class Y4mVideo implements Video {
  private static final int MAX_LINE = 1024;
  private static final Pattern HEADER =
      Pattern.compile("YUV4MPEG2 W(\\d{1,9}) H(\\d{1,9}) .*?F([1-9]\\d{0,9}):([1-9]\\d{0,9})\\b.*");
  private static final Pattern COLOUR = Pattern.compile(" C(\\S+)");

  private final InputStream in;
  private final int width;
  private final int height;
  private final double interval;
  private final int colourBytes;
  private final boolean fullRange;
  private long count;

  Y4mVideo(InputStream stream) throws IOException {
    in = new BufferedInputStream(stream);
    String header = line();
    Matcher fields = HEADER.matcher(header);
    if (!fields.matches()) {
      throw new IOException("its Y4M header gives no size and frame rate");
    }
    width = Integer.parseInt(fields.group(1));
    height = Integer.parseInt(fields.group(2));
    Frame.requireSize(width, height);
    interval = Double.parseDouble(fields.group(4)) / Double.parseDouble(fields.group(3));
    Matcher named = COLOUR.matcher(header);
    String colour = named.find() ? named.group(1) : "420";
    colourBytes =
        switch (colour) {
          case "mono" -> 0;
          case "420", "420jpeg", "420mpeg2", "420paldv" ->
              2 * ((width + 1) / 2) * ((height + 1) / 2);
          case "422" -> 2 * ((width + 1) / 2) * height;
          case "444" -> 2 * width * height;
          default -> throw new IOException("its Y4M samples are not of 8 bits");
        };
    fullRange = colourBytes == 0 || header.contains("XCOLORRANGE=FULL");
  }

  @Override
  public @Nullable Shot next() throws IOException {
    try {
      if (!line().startsWith("FRAME")) {
        throw new IOException("a Y4M frame is damaged");
      }
      Frame frame = new Frame(width, height);
      if (in.readNBytes(frame.pixels, 0, frame.pixels.length) < frame.pixels.length) {
        return null;
      }
      in.skipNBytes(colourBytes);
      Frame full = fullRange ? frame : frame.stretched();
      return new Shot(count++ * interval, () -> full);
    } catch (EOFException e) {
      return null;
    }
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = in.read(); c != '\n' && line.length() < MAX_LINE; c = in.read()) {
      if (c < 0) {
        throw new EOFException("it ends before its first frame");
      }
      line.append((char) c);
    }
    return line.toString();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
