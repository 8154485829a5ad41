package org.alarmgate.motion;

import static org.alarmgate.motion.Box.fourLetters;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** AVI files, read from start to end without their index. JCodec has no demuxer for them. */
final class AviContainer implements Container {
  private static final int STREAM_HEADER_BYTES = 36;
  private static final int BITMAP_HEADER_BYTES = 40;

  private record Chunk(String id, long size) {}

  private final InputStream in;
  private final Track track;
  private final String stream;
  private final double interval;
  private long count;

  AviContainer(InputStream file) throws IOException {
    in = new BufferedInputStream(file);
    try {
      int number = 0;
      ByteBuffer header = read(find("strh"), STREAM_HEADER_BYTES);
      for (; !fourLetters(header, 0).equals("vids"); number++) {
        header = read(find("strh"), STREAM_HEADER_BYTES);
      }
      stream = String.format(Locale.ROOT, "%02dd", number);
      interval = (double) header.getInt(20) / header.getInt(24);
      if (!(interval > 0 && Double.isFinite(interval))) {
        throw new IOException("its AVI header gives no frame rate");
      }
      ByteBuffer format = read(find("strf"), BITMAP_HEADER_BYTES);
      Frame.requireSize(format.getInt(4), Math.abs(format.getInt(8)));
      track = new Track(fourLetters(format, 16), interval * header.getInt(32), 0, false);
    } catch (EOFException e) {
      throw new IOException("it holds no video", e);
    }
  }

  @Override
  public Track track() {
    return track;
  }

  @Override
  public @Nullable Packet next() throws IOException {
    try {
      while (true) {
        ByteBuffer data = read(find(stream), 0).order(ByteOrder.BIG_ENDIAN);
        double time = count++ * interval;
        // An empty chunk stands for a dropped frame.
        if (data.hasRemaining()) {
          return new Packet(time, data);
        }
      }
    } catch (EOFException e) {
      return null;
    }
  }

  /** Steps into every list, and over every other chunk. */
  private Chunk find(String idPrefix) throws IOException {
    while (true) {
      ByteBuffer head = bytes(8);
      Chunk chunk = new Chunk(fourLetters(head, 0), Integer.toUnsignedLong(head.getInt(4)));
      if (chunk.id.startsWith(idPrefix)) {
        return chunk;
      }
      boolean list = chunk.id.equals("RIFF") || chunk.id.equals("LIST");
      in.skipNBytes(list ? 4 : chunk.size + chunk.size % 2);
    }
  }

  private ByteBuffer read(Chunk chunk, int least) throws IOException {
    if (chunk.size < least || chunk.size > Frame.MAX_BYTES) {
      throw new IOException("an AVI chunk is damaged");
    }
    ByteBuffer data = bytes((int) chunk.size);
    in.skipNBytes(chunk.size % 2);
    return data;
  }

  private ByteBuffer bytes(int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
