package org.alarmgate.motion;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.alarmgate.alarm.BadInputException;
import org.jcodec.codecs.h264.H264Const;
import org.jcodec.codecs.h264.H264Decoder;
import org.jcodec.codecs.h264.H264Utils;
import org.jcodec.codecs.h264.io.model.SeqParameterSet;
import org.jcodec.common.logging.LogLevel;
import org.jcodec.common.logging.Logger;
import org.jcodec.common.model.ColorSpace;
import org.jcodec.common.model.Picture;
import org.jcodec.common.model.Size;
import org.jspecify.annotations.Nullable;

/** H.264 through JCodec: 8 bits, 4:2:0, progressive. */
final class H264 implements AutoCloseable {
  /** A frame, and a number that sorts frames into the order in which they are shown. */
  record Decoded(long order, Frame frame) {}

  /** Damage can send JCodec into an endless loop. A sound frame takes under a second. */
  private static final Duration TIMEOUT = Duration.ofSeconds(20);

  static {
    // JCodec logs to standard output, where the results go.
    Logger.setLevel(LogLevel.ERROR);
  }

  /** A daemon, since such a loop cannot be interrupted. */
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread daemon = new Thread(task, "alarmgate-h264");
            daemon.setDaemon(true);
            return daemon;
          });

  private final H264Decoder decoder = new H264Decoder();
  private byte @Nullable [][] planes;
  private boolean fullRange;
  private long sequence;

  /** Takes packets in the order of decoding. Null for one that holds no picture. */
  @Nullable Decoded decode(ByteBuffer packet) throws IOException {
    try {
      return thread.submit(() -> decodeHere(packet)).get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException(describe(e.getCause()), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("the reading was interrupted", e);
    }
  }

  /** JCodec has no exception of its own, and names only the features that it lacks. */
  private static String describe(@Nullable Throwable failure) {
    String message = failure == null ? "" : String.valueOf(failure.getMessage());
    if (failure instanceof IOException || failure instanceof BadInputException) {
      return message;
    }
    return message.startsWith("Unsupported h264 feature: ")
        ? "it is H.264 with " + message.replaceAll(".*: |\\.$", "")
        : "an H.264 frame is damaged, or uses a feature that the built-in decoder lacks";
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  private @Nullable Decoded decodeHere(ByteBuffer packet) throws IOException {
    for (ByteBuffer raw : H264Utils.getRawSPS(packet.duplicate())) {
      if ((raw.get(raw.position()) & 0xFF) > H264Const.PROFILE_HIGH) {
        // JCodec would misread the header.
        throw new IOException("it is H.264 with more than 8 bits or 4:2:0 colour, or lossless");
      }
      SeqParameterSet parameters = H264Utils.readSPS(raw);
      Size size = H264Utils.getPicSize(parameters);
      Frame.requireSize(size.getWidth(), size.getHeight());
      // Room for the whole macroblocks from which the picture is cropped.
      planes =
          Picture.create(
                  (size.getWidth() + 31) & ~15, (size.getHeight() + 31) & ~15, ColorSpace.YUV420)
              .getData();
      fullRange = parameters.vuiParams != null && parameters.vuiParams.videoFullRangeFlag;
    }
    if (H264Utils.isByteBufferIDRSlice(packet.duplicate())) {
      sequence++;
    }
    var picture = planes == null ? null : decoder.decodeFrame(packet, planes);
    return picture == null
        ? null
        : new Decoded((sequence << 32) + picture.getPOC(), brightness(picture));
  }

  private Frame brightness(Picture picture) {
    Frame frame = new Frame(picture.getCroppedWidth(), picture.getCroppedHeight());
    byte[] plane = picture.getPlaneData(0);
    for (int y = 0; y < frame.height; y++) {
      int from = (y + picture.getStartY()) * picture.getWidth() + picture.getStartX();
      for (int x = 0; x < frame.width; x++) {
        // JCodec's samples are signed.
        frame.pixels[y * frame.width + x] = (byte) (plane[from + x] + 128);
      }
    }
    return fullRange ? frame : frame.stretched();
  }
}
