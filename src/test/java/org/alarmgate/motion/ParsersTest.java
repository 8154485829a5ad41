package org.alarmgate.motion;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.simulator.Scene;
import org.alarmgate.simulator.SceneRenderer;

/** Whatever the bytes, a parser gives a result or an error that can be shown. */
class ParsersTest {
  private static final SceneRenderer RENDERER = new SceneRenderer(96, 64);

  @Property(seed = "1", tries = 100)
  void aRegionReadsBackAsItIsWritten(
      @ForAll @IntRange(max = 4096) int corner, @ForAll @IntRange(min = 1, max = 4096) int side) {
    Region region = new Region(corner, corner / 2, side, side + 1);
    assertThat(Region.parse(" " + region.toString().replace(",", ", "))).isEqualTo(region);
  }

  @Property(seed = "2", tries = 300)
  void anyTextIsARegionOrRefused(
      @ForAll @Chars({'0', '9', ',', '-', '.', ' '}) @StringLength(max = 24) String text) {
    assertFitToShow(catchThrowable(() -> Region.parse(text)));
  }

  @Property(seed = "3", tries = 300)
  void anyTableIsLabelsOrRefused(@ForAll @Size(max = 20) List<@IntRange(max = 8) Integer> picks) {
    List<String> words = List.of("red,", "green,", ",", "\n", "\"", "7", "-", ";", "99999999999");
    String rows = String.join("", picks.stream().map(words::get).toList());
    assertFitToShow(catchThrowable(() -> LabelFile.parse("t", "automated,manual,count\n" + rows)));
  }

  @Property(seed = "4", tries = 50)
  void jpegsAreFoundWhateverTextIsBetweenThemAndHoweverTheyArrive(
      @ForAll @Chars({'-', '\r', '\n', 'a', ':', '9'}) String between,
      @ForAll @IntRange(min = 1, max = 3000) int chunk)
      throws IOException {
    byte[] first = withThumbnail(RENDERER.jpeg(Scene.STILL, 0));
    byte[] second = RENDERER.jpeg(Scene.STILL, 1);
    byte[] gap = between.getBytes(ISO_8859_1);
    byte[] abandoned = Arrays.copyOf(second, second.length - 20);
    InputStream stream =
        new ByteArrayInputStream(join(gap, first, gap, abandoned, gap, second, gap, abandoned)) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            return super.read(into, offset, Math.min(length, chunk));
          }
        };
    MjpegVideo video = new MjpegVideo(stream, 1);
    assertThat(video.nextJpeg()).isEqualTo(first);
    assertThat(video.nextJpeg()).isEqualTo(second);
    assertThat(video.nextJpeg()).isNull();
  }

  @Property(seed = "5", tries = 300)
  void aDamagedFileIsReadOrRefused(
      @ForAll boolean avi, @ForAll @IntRange(max = 800) int at, @ForAll byte value)
      throws IOException {
    byte[] y4m = "YUV4MPEG2 W64 H64 F25:1 Ip Cmono\nFRAME\n".getBytes(ISO_8859_1);
    byte[] file = avi ? avi(RENDERER.jpeg(Scene.STILL, 0)) : Arrays.copyOf(y4m, y4m.length + 4096);
    assertThat(decodeAll(avi, file)).isOne();
    file[avi ? at : at % y4m.length] = value;
    assertFitToShow(catchThrowable(() -> decodeAll(avi, file)));
  }

  @Example
  void aJpegWithoutHuffmanTablesIsDecodedWithTheStandardOnes() throws IOException {
    byte[] jpeg = RENDERER.jpeg(Scene.STILL, 0);
    String text = new String(jpeg, ISO_8859_1);
    String bare =
        text.substring(0, text.indexOf("\377\304")) + text.substring(text.indexOf("\377\332"));
    assertThat(Jpeg.decode(bare.getBytes(ISO_8859_1)).pixels).isEqualTo(Jpeg.decode(jpeg).pixels);
  }

  @Example
  void halfAJpegIsNotFilledWithGrey() throws IOException {
    byte[] jpeg = RENDERER.jpeg(Scene.STILL, 0);
    byte[] half = join(Arrays.copyOf(jpeg, jpeg.length - 300), new byte[] {-1, (byte) 0xD9});
    assertThatThrownBy(() -> Jpeg.decode(half)).hasMessage("a JPEG frame is damaged");
  }

  @Example
  void aStreamWithoutPicturesIsGivenUp() {
    InputStream zeros = new ByteArrayInputStream(new byte[Frame.MAX_BYTES + 1]);
    assertThatThrownBy(() -> new MjpegVideo(zeros, 1).next()).hasMessageContaining("within 16 MB");
  }

  private static int decodeAll(boolean avi, byte[] file) throws IOException {
    InputStream in = new ByteArrayInputStream(file);
    List<Video.Shot> shots =
        Clips.shots(avi ? new DecodedVideo(new AviContainer(in)) : new Y4mVideo(in), 9);
    for (Video.Shot shot : shots) {
      shot.picture().decode();
    }
    return shots.size();
  }

  private static void assertFitToShow(Throwable thrown) {
    if (thrown != null) {
      assertThat(thrown).isInstanceOfAny(BadInputException.class, IOException.class);
      assertThat(thrown.getMessage()).isNotBlank();
    }
  }

  private static byte[] withThumbnail(byte[] jpeg) throws IOException {
    byte[] segment = "\377\341\0\6\377\330\377\331".getBytes(ISO_8859_1);
    return join(Arrays.copyOf(jpeg, 2), segment, Arrays.copyOfRange(jpeg, 2, jpeg.length));
  }

  private static byte[] avi(byte[] jpeg) throws IOException {
    ByteBuffer header = ByteBuffer.allocate(56).order(ByteOrder.LITTLE_ENDIAN);
    header.put("vidsMJPG".getBytes(ISO_8859_1)).putInt(20, 1).putInt(24, 13).putInt(32, 1);
    ByteBuffer format = ByteBuffer.allocate(40).order(ByteOrder.LITTLE_ENDIAN);
    format.putInt(4, 96).putInt(8, 64).put(16, "MJPG".getBytes(ISO_8859_1));
    return chunk(
        "RIFF",
        join(
            "AVI ".getBytes(ISO_8859_1),
            chunk("strh", header.array()),
            chunk("strf", format.array()),
            chunk("00dc", jpeg)));
  }

  private static byte[] chunk(String id, byte[] data) {
    return ByteBuffer.allocate(8 + data.length + data.length % 2)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(id.getBytes(ISO_8859_1))
        .putInt(data.length)
        .put(data)
        .array();
  }

  private static byte[] join(byte[]... parts) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (byte[] part : parts) {
      all.write(part);
    }
    return all.toByteArray();
  }
}
