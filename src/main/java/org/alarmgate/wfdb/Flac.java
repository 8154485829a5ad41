package org.alarmgate.wfdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.alarmgate.alarm.BadInputException;
import org.kc7bfi.jflac.FLACDecoder;
import org.kc7bfi.jflac.FrameListener;
import org.kc7bfi.jflac.frame.Frame;
import org.kc7bfi.jflac.metadata.Metadata;
import org.kc7bfi.jflac.metadata.StreamInfo;

/**
 * Decodes a signal file of the formats 508, 516 and 524, in which each signal is a FLAC channel.
 */
final class Flac {
  private Flac() {}

  /** The counts of each channel. */
  static int[][] decode(byte[] data, int signals, String place) {
    try {
      FLACDecoder decoder = new FLACDecoder(new ByteArrayInputStream(withoutMetadata(data, place)));
      StreamInfo stream = decoder.readStreamInfo();
      if (stream.getChannels() != signals) {
        throw new BadInputException(
            "%s: has %s channels, and the header says %s"
                .formatted(place, stream.getChannels(), signals));
      }
      Recording.requireRoom(stream.getTotalSamples() * signals, place);
      // The decoder would put a flat line in the place of a frame whose checksum is wrong.
      decoder.addFrameListener(
          new FrameListener() {
            @Override
            public void processMetadata(Metadata metadata) {}

            @Override
            public void processFrame(Frame frame) {}

            @Override
            public void processError(String error) {
              throw damaged(place);
            }
          });
      int[][] channels = new int[signals][0];
      int length = 0;
      for (Frame frame = decoder.readNextFrame(); frame != null; frame = decoder.readNextFrame()) {
        int block = frame.header.blockSize;
        Recording.requireRoom(((long) length + block) * signals, place);
        for (int i = 0; i < signals; i++) {
          if (channels[i].length < length + block) {
            channels[i] = Arrays.copyOf(channels[i], 2 * length + block);
          }
          System.arraycopy(decoder.getChannelData()[i].getOutput(), 0, channels[i], length, block);
        }
        length += block;
      }

      if (decoder.getBadFrames() > 0 || length < stream.getTotalSamples()) {
        throw damaged(place);
      }
      for (int i = 0; i < signals; i++) {
        channels[i] = Arrays.copyOf(channels[i], length);
      }
      return channels;
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(place + ": cannot be read as FLAC (" + e + ")", e);
    }
  }

  /**
   * Keeps only the first block, STREAMINFO, and the frames (RFC 9639, 8.1). The decoder would
   * allocate whatever length a damaged comment claims.
   */
  private static byte[] withoutMetadata(byte[] data, String place) {
    int infoEnd = 4 + 4 + 34;
    if (data.length < infoEnd
        || !new String(data, 0, 4, ISO_8859_1).equals("fLaC")
        || (data[4] & 0x7F) != 0) {
      throw new BadInputException(place + ": is not FLAC, which its header says");
    }
    int frames = 4;
    for (boolean last = false; !last; ) {
      int block = ByteBuffer.wrap(data).getInt(frames);
      last = block < 0;
      frames += 4 + (block & 0xFFFFFF);
    }
    ByteBuffer bare = ByteBuffer.allocate(infoEnd + Math.max(0, data.length - frames));
    return bare.put(data, 0, infoEnd)
        .put(4, (byte) 0x80)
        .put(data, frames, data.length - frames)
        .array();
  }

  private static BadInputException damaged(String place) {
    return new BadInputException(
        place + ": is damaged or cut short, so not all of its FLAC frames can be read");
  }
}
