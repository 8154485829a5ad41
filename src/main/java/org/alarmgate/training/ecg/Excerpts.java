package org.alarmgate.training.ecg;

import java.util.Random;
import org.alarmgate.signal.EcgNetwork.Mark;

/** Examples cut from a recording as it is, but along any axis and a little faster or slower. */
final class Excerpts {
  private Excerpts() {}

  /** An example that has the position {@code around} somewhere in it. */
  static TrainingExample of(Holter holter, double around, Random random) {
    double speed = RandomChoices.logUniform(random, 0.75, 1.25);
    double length = TrainingExample.SAMPLES * speed;
    double start =
        Math.max(
            2,
            Math.min(holter.leads()[0].length - length - 3, around - random.nextDouble() * length));
    double angle = RandomChoices.axis(random);
    double cos = StrictMath.cos(angle);
    double sin = StrictMath.sin(angle);
    TrainingExample example = new TrainingExample();
    for (int i = 0; i < TrainingExample.SAMPLES; i++) {
      example.signal[i] = (float) holter.along(cos, sin, start + i * speed);
    }
    if (holter.beats().isEmpty()) {
      example.teach(Mark.BEAT, 0, TrainingExample.SAMPLES, Float.NaN);
    }
    for (Holter.Episode episode : holter.episodes()) {
      teach(
          example,
          episode.pattern(),
          (episode.from() - start) / speed,
          (episode.to() - start) / speed);
    }
    for (Holter.Mark beat : holter.beats()) {
      if (beat.at() > start - 20 && beat.at() < start + length + 20) {
        example.teachBeat((beat.at() - start) / speed, beat.origin());
      }
    }
    return example;
  }

  private static void teach(
      TrainingExample example, Holter.Pattern pattern, double from, double to) {
    switch (pattern) {
      case ORDINARY -> {}
      case UNCLEAR -> {
        example.teach(Mark.RUN, from, to, Float.NaN);
        example.teach(Mark.FIBRILLATION, from, to, Float.NaN);
        example.teach(Mark.NOISE, from, to, Float.NaN);
      }
      // Much that is annotated as tachycardia is as fast and smooth as flutter.
      case TACHYCARDIA -> example.teach(Mark.FIBRILLATION, from, to, Float.NaN);
      case FLUTTER, FIBRILLATION -> {
        example.teach(Mark.FIBRILLATION, from, to, 1);
        example.teach(Mark.BEAT, from, to, pattern == Holter.Pattern.FLUTTER ? Float.NaN : 0);
      }
    }
    if (pattern.isVentricular()) {
      example.teach(Mark.RUN, from, to, 1);
      example.teach(Mark.VENTRICULAR, from, to, 1);
    }
  }
}
