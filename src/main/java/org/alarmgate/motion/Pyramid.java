package org.alarmgate.motion;

import static org.alarmgate.motion.Resampler.MARGIN;

import boofcv.alg.filter.derivative.impl.GradientThree_Standard;
import boofcv.struct.image.GrayF32;

/**
 * One frame at the working size and at three halvings of it, with gradients. The working size has
 * the area of 512x320, half the paper's picture each way, whatever the camera's resolution.
 */
final class Pyramid {
  static final int LAYERS = 4;

  /** Pixels of the paper's 1024x640 picture in one working pixel. */
  static final int PAPER_PIXELS = 2;

  private static final double WORKING_AREA = 1024.0 * 640 / (PAPER_PIXELS * PAPER_PIXELS);

  final GrayF32[] layers = new GrayF32[LAYERS];
  final GrayF32[] gradientsX = new GrayF32[LAYERS];
  final GrayF32[] gradientsY = new GrayF32[LAYERS];
  private final Resampler[] resamplers = new Resampler[LAYERS];

  Pyramid(int frameWidth, int frameHeight) {
    for (int i = 0; i < LAYERS; i++) {
      resamplers[i] =
          i == 0
              ? new Resampler(frameWidth, frameHeight, 0, step(frameWidth, frameHeight))
              : new Resampler(
                  layers[i - 1].width - 2 * MARGIN, layers[i - 1].height - 2 * MARGIN, MARGIN, 2);
      layers[i] = resamplers[i].newImage();
      gradientsX[i] = resamplers[i].newImage();
      gradientsY[i] = resamplers[i].newImage();
    }
  }

  /** The camera's pixels in one working pixel. */
  static double step(int frameWidth, int frameHeight) {
    return Math.sqrt((double) frameWidth * frameHeight / WORKING_AREA);
  }

  void load(Frame frame) {
    resamplers[0].apply(frame, layers[0]);
    for (int i = 0; i < LAYERS; i++) {
      if (i > 0) {
        resamplers[i].apply(layers[i - 1], layers[i]);
      }
      GradientThree_Standard.process(layers[i], gradientsX[i], gradientsY[i]);
    }
  }
}
