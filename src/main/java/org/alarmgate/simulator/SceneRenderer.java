package org.alarmgate.simulator;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Random;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * Paints a bed from the ceiling, with sensor noise. Places are shares of the picture's width and
 * height. Not thread-safe.
 */
public final class SceneRenderer {
  private static final double BED_LEFT = 0.375;
  private static final double BED_TOP = 0.1;
  private static final double BED_WIDTH = 0.25;
  private static final double BED_HEIGHT = 0.8;

  /** In grey levels: a camera in a dimmed room. */
  private static final double NOISE = 4;

  /** Blue, green and red, as multiples of the brightness. */
  private static final float[] TINT = {1.05f, 1, 0.92f};

  private final int width;
  private final int height;
  private final float[] room;
  private final float[] grey;
  private final float[] noise;
  private final BufferedImage image;
  private final Random random = new Random(1);

  public SceneRenderer(int width, int height) {
    this.width = width;
    this.height = height;
    room = new float[width * height];
    grey = new float[room.length];
    noise = new float[2 * room.length];
    image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    for (int i = 0; i < noise.length; i++) {
      noise[i] = (float) (NOISE * random.nextGaussian());
    }
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        double u = (double) x / width;
        double v = (double) y / height;
        boolean bed = Math.abs(u - 0.5) < BED_WIDTH / 2 && Math.abs(v - 0.5) < BED_HEIGHT / 2;
        int tile = ((int) (u * 16) + (int) (v * 10)) % 2;
        room[y * width + x] = (float) (bed ? 200 + folds(u, v) / 3 : 105 + 20 * tile);
      }
    }
  }

  /** The bed's region, as {@code X,Y,W,H}. */
  public String bed() {
    return "%s,%s,%s,%s"
        .formatted(
            Math.round(BED_LEFT * width),
            Math.round(BED_TOP * height),
            Math.round(BED_WIDTH * width),
            Math.round(BED_HEIGHT * height));
  }

  /** The scene at a time in seconds, as a colour JPEG. */
  public byte[] jpeg(Scene scene, double time) throws IOException {
    System.arraycopy(room, 0, grey, 0, room.length);
    // Limbs go round in circles, so that no second is without motion.
    double across = Math.cos(Math.PI * time);
    double along = Math.sin(Math.PI * time);
    double limbs = scene == Scene.STILL ? 0 : 0.015;
    double trunk = scene == Scene.STAFF_HANDLING ? 0.015 : 0;
    oval(0.5 + limbs * across, 0.69 + limbs * along, 0.05, 0.17, 140);
    oval(0.5 + trunk * across, 0.41 + trunk * along, 0.06, 0.17, 130);
    oval(0.5, 0.19, 0.028, 0.055, 90);
    oval(0.57 - limbs * across, 0.42 + 2 * limbs * along, 0.018, 0.12, 100);
    if (scene == Scene.STAFF_HANDLING) {
      oval(0.38 + 0.02 * across, 0.4 + 0.04 * along, 0.09, 0.03, 80);
      oval(0.28 + 0.02 * across, 0.45 + 0.04 * along, 0.06, 0.15, 60);
    }
    byte[] pixels = ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
    int offset = random.nextInt(room.length);
    for (int i = 0; i < grey.length; i++) {
      float level = grey[i] + noise[offset + i];
      for (int band = 0; band < TINT.length; band++) {
        pixels[3 * i + band] = (byte) Math.max(0, Math.min(255, (int) (level * TINT[band])));
      }
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "jpeg", out);
    }
    return bytes.toByteArray();
  }

  /** A part of a body, in cloth whose folds move with it. */
  private void oval(double centreU, double centreV, double radiusU, double radiusV, int shade) {
    for (int y = (int) ((centreV - radiusV) * height); y < (centreV + radiusV) * height; y++) {
      for (int x = (int) ((centreU - radiusU) * width); x < (centreU + radiusU) * width; x++) {
        double u = (double) x / width - centreU;
        double v = (double) y / height - centreV;
        if (u * u / (radiusU * radiusU) + v * v / (radiusV * radiusV) < 1) {
          grey[y * width + x] = (float) (shade + folds(u, v));
        }
      }
    }
  }

  private static double folds(double u, double v) {
    return 15 * Math.sin(170 * u + 45 * v) + 15 * Math.sin(95 * v - 60 * u + 900 * u * v);
  }
}
