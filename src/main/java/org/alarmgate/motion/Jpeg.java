package org.alarmgate.motion;

import java.awt.image.DataBufferByte;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.plugins.jpeg.JPEGHuffmanTable;
import javax.imageio.plugins.jpeg.JPEGImageReadParam;
import javax.imageio.plugins.jpeg.JPEGQTable;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.alarmgate.alarm.BadInputException;

/** Decodes the brightness of a JPEG picture. */
final class Jpeg {
  private Jpeg() {}

  static boolean begins(byte[] bytes) {
    return bytes.length > 2 && bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xD8;
  }

  static Frame decode(byte[] bytes) throws IOException {
    ImageReader reader = ImageIO.getImageReadersByFormatName("jpeg").next();
    // ImageIO's default stream would cache the frame in a temporary file (S11).
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
      // The decoder fills what it cannot read with grey and only warns. Grey would look like
      // motion.
      AtomicBoolean damaged = new AtomicBoolean();
      reader.addIIOReadWarningListener(
          (source, warning) -> {
            if (warning.toLowerCase(Locale.ROOT).matches(".*(premature|truncated|bad huffman).*")) {
              damaged.set(true);
            }
          });
      reader.setInput(in, true, true);
      Frame frame = new Frame(reader.getWidth(0), reader.getHeight(0));
      // A raster is not converted to RGB: its first band is the brightness.
      Raster raster = reader.readRaster(0, standardTables());
      if (damaged.get()) {
        throw new IOException("a JPEG frame is damaged");
      }
      byte[] samples = ((DataBufferByte) raster.getDataBuffer()).getData();
      int bands = raster.getNumBands();
      for (int i = 0; i < frame.pixels.length; i++) {
        frame.pixels[i] = samples[i * bands];
      }
      return frame;
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new IOException("a JPEG frame is damaged", e);
    } finally {
      reader.dispose();
    }
  }

  /** Many cameras leave the Huffman tables out and mean those of the standard's annex K. */
  private static JPEGImageReadParam standardTables() {
    JPEGImageReadParam tables = new JPEGImageReadParam();
    tables.setDecodeTables(
        new JPEGQTable[] {JPEGQTable.K1Luminance, JPEGQTable.K2Chrominance},
        new JPEGHuffmanTable[] {JPEGHuffmanTable.StdDCLuminance, JPEGHuffmanTable.StdDCChrominance},
        new JPEGHuffmanTable[] {
          JPEGHuffmanTable.StdACLuminance, JPEGHuffmanTable.StdACChrominance
        });
    return tables;
  }
}
