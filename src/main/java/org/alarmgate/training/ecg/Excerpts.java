package org.alarmgate.training.ecg;

import java.util.Random;
import org.alarmgate.signal.EcgNetwork.Mark;

/** Lessons cut from a recording as it is, but along any axis and a little faster or slower. */
final class Excerpts {
  private Excerpts() {}

  /** A lesson that has the position {@code around} somewhere in it. */
  static Lesson of(Holter holter, double around, Random random) {
    double speed = Draw.logUniform(random, 0.75, 1.25);
    double length = Lesson.SAMPLES * speed;
    double start =
        Math.max(
            2,
            Math.min(holter.leads()[0].length - length - 3, around - random.nextDouble() * length));
    double angle = Draw.axis(random);
    double cos = StrictMath.cos(angle);
    double sin = StrictMath.sin(angle);
    Lesson lesson = new Lesson();
    for (int i = 0; i < Lesson.SAMPLES; i++) {
      lesson.signal[i] = (float) holter.along(cos, sin, start + i * speed);
    }
    if (holter.beats().isEmpty()) {
      lesson.teach(Mark.BEAT, 0, Lesson.SAMPLES, Float.NaN);
    }
    for (Holter.Episode episode : holter.episodes()) {
      teach(
          lesson,
          episode.pattern(),
          (episode.from() - start) / speed,
          (episode.to() - start) / speed);
    }
    for (Holter.Mark beat : holter.beats()) {
      if (beat.at() > start - 20 && beat.at() < start + length + 20) {
        lesson.teachBeat((beat.at() - start) / speed, beat.origin());
      }
    }
    return lesson;
  }

  private static void teach(Lesson lesson, Holter.Pattern pattern, double from, double to) {
    switch (pattern) {
      case ORDINARY -> {}
      case UNCLEAR -> {
        lesson.teach(Mark.RUN, from, to, Float.NaN);
        lesson.teach(Mark.FIBRILLATION, from, to, Float.NaN);
        lesson.teach(Mark.NOISE, from, to, Float.NaN);
      }
      // Much that is annotated as tachycardia is as fast and smooth as flutter.
      case TACHYCARDIA -> lesson.teach(Mark.FIBRILLATION, from, to, Float.NaN);
      case FLUTTER, FIBRILLATION -> {
        lesson.teach(Mark.FIBRILLATION, from, to, 1);
        lesson.teach(Mark.BEAT, from, to, pattern == Holter.Pattern.FLUTTER ? Float.NaN : 0);
      }
    }
    if (pattern.isVentricular()) {
      lesson.teach(Mark.RUN, from, to, 1);
      lesson.teach(Mark.VENTRICULAR, from, to, 1);
    }
  }
}
