package org.alarmgate.motion;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * MP4 and QuickTime files. JCodec's demuxer is not used: one damaged byte in an index can make it
 * loop for ever or ask for gigabytes.
 */
final class Mp4Container implements Container {
  private static final int MAX_INDEX_BYTES = 128 << 20;
  private static final int VISUAL_ENTRY_BYTES = 78;
  private static final byte[] START_CODE = {0, 0, 0, 1};

  private final SeekableByteChannel file;
  private final Track track;
  private final Optional<Box> h264Setup;
  private final double timescale;
  private final Box sizes;
  private final Box chunks;
  private final Box chunkLengths;
  private final Runs durations;
  private final Optional<Runs> delays;
  private long time;
  private int sample;
  private int chunk;
  private int chunkRow;
  private int leftInChunk;
  private long offset;

  Mp4Container(SeekableByteChannel file) throws IOException {
    this.file = file;
    Box movie = index();
    if (movie.find("mvex").isPresent()) {
      throw new IOException("it is a fragmented MP4");
    }
    Box video =
        movie.children(0).stream()
            .filter(box -> box.find("mdia", "hdlr").filter(Mp4Container::isVideo).isPresent())
            .findFirst()
            .orElseThrow(() -> new IOException("it holds no video"));
    Box tables = video.get("mdia", "minf", "stbl");
    Box entry = tables.get("stsd").children(8).get(0);
    Frame.requireSize(entry.body().getChar(24), entry.body().getChar(26));
    h264Setup =
        entry.children(VISUAL_ENTRY_BYTES).stream()
            .filter(b -> b.type().equals("avcC"))
            .findFirst();
    sizes = tables.get("stsz");
    chunks = tables.find("co64").isPresent() ? tables.get("co64") : tables.get("stco");
    chunkLengths = tables.get("stsc");
    durations = new Runs(tables.get("stts"));
    delays = tables.find("ctts").map(Runs::new);
    Box media = video.get("mdia", "mdhd");
    timescale = media.body().getInt(media.isWide() ? 20 : 12);
    if (timescale <= 0) {
      throw new IOException("its index is damaged");
    }
    time = -video.find("edts", "elst").map(Mp4Container::firstShown).orElse(0L);
    long duration = media.isWide() ? media.body().getLong(24) : media.body().getInt(16);
    track = new Track(entry.type(), (duration + time) / timescale, turns(video.get("tkhd")), true);
  }

  private Box index() throws IOException {
    for (long at = 0; at + 16 <= file.size(); ) {
      ByteBuffer head = read(at, 16);
      long size = head.getInt(0) == 1 ? head.getLong(8) : Integer.toUnsignedLong(head.getInt(0));
      if (size < 8 || size > file.size() - at) {
        break;
      }
      if (Box.fourLetters(head, 4).equals("moov") && size <= MAX_INDEX_BYTES) {
        return new Box("moov", read(at + 8, (int) size - 8));
      }
      at += size;
    }
    throw new IOException("it has no MP4 index, as when a recording is cut off");
  }

  private static boolean isVideo(Box handler) {
    return Box.fourLetters(handler.body(), 8).equals("vide");
  }

  /** An edit that starts at -1 is a pause before the first frame. */
  private static long firstShown(Box edits) {
    for (int row = 0; row < edits.rows(); row++) {
      long start = edits.isWide() ? edits.body().getLong(16 + 20 * row) : edits.cell(row, 1, 3);
      if (start >= 0) {
        return start;
      }
    }
    return 0;
  }

  /** The track's matrix begins with the cosine and the sine of its turn. */
  private static int turns(Box header) {
    int matrix = header.isWide() ? 52 : 40;
    double angle = Math.atan2(header.body().getInt(matrix + 4), header.body().getInt(matrix));
    return Math.floorMod(Math.round(angle / (Math.PI / 2)), 4);
  }

  @Override
  public Track track() {
    return track;
  }

  @Override
  public @Nullable Packet next() throws IOException {
    if (sample >= sizes.body().getInt(8)) {
      return null;
    }
    while (leftInChunk <= 0) {
      offset =
          chunks.type().equals("co64")
              ? chunks.body().getLong(8 + 8 * chunk)
              : Integer.toUnsignedLong(chunks.cell(chunk, 0, 1));
      chunk++;
      if (chunkRow + 1 < chunkLengths.rows() && chunkLengths.cell(chunkRow + 1, 0, 3) <= chunk) {
        chunkRow++;
      }
      leftInChunk = chunkLengths.cell(chunkRow, 1, 3);
    }
    int common = sizes.body().getInt(4);
    int size = common != 0 ? common : sizes.body().getInt(12 + 4 * sample);
    if (size < 0 || size > Frame.MAX_BYTES) {
      throw new IOException("a frame is larger than " + (Frame.MAX_BYTES >> 20) + " MB");
    }
    if (offset + size > file.size()) {
      return null;
    }
    ByteBuffer data = read(offset, size);
    Packet packet =
        new Packet(
            (time + delays.map(Runs::next).orElse(0)) / timescale,
            h264Setup.isPresent() ? withStartCodes(h264Setup.get().body(), data) : data);
    offset += size;
    time += durations.next();
    leftInChunk--;
    sample++;
    return packet;
  }

  /** MP4 puts a length before each unit of H.264, and keeps two lists of headers apart. */
  private ByteBuffer withStartCodes(ByteBuffer setup, ByteBuffer data) {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    if (sample == 0) {
      ByteBuffer headers = setup.duplicate().position(5);
      for (int list = 0; list < 2; list++) {
        for (int count = headers.get() & 0x1F; count > 0; count--) {
          copyUnit(headers, 2, stream);
        }
      }
    }
    while (data.hasRemaining()) {
      copyUnit(data, (setup.get(4) & 3) + 1, stream);
    }
    return ByteBuffer.wrap(stream.toByteArray());
  }

  private static void copyUnit(ByteBuffer from, int lengthBytes, ByteArrayOutputStream to) {
    int length = 0;
    for (int i = 0; i < lengthBytes; i++) {
      length = length << 8 | (from.get() & 0xFF);
    }
    int start = from.position();
    from.position(start + length);
    to.writeBytes(START_CODE);
    to.write(from.array(), from.arrayOffset() + start, length);
  }

  private ByteBuffer read(long at, int length) throws IOException {
    return ByteBuffer.wrap(Channels.newInputStream(file.position(at)).readNBytes(length));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** A table of counts and values, read a sample at a time. */
  private static final class Runs {
    private final Box table;
    private int row;
    private int used;

    Runs(Box table) {
      this.table = table;
    }

    int next() {
      while (used >= table.cell(row, 0, 2)) {
        row++;
        used = 0;
      }
      used++;
      return table.cell(row, 1, 2);
    }
  }
}
