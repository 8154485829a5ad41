package org.alarmgate.training.ecg;

import static org.alarmgate.signal.Trace.RATE_HZ;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.alarmgate.signal.EcgNetwork.Mark;
import org.alarmgate.signal.Samples;

/**
 * Simulates rhythms from one patient's real beats. The recordings hold many kinds of ventricular
 * beat but few runs of them, few fast runs of ordinary beats, and few pauses.
 */
final class Splicer {
  private final Holter holter;
  private final List<Integer> ordinary;
  private final List<Integer> ventricular;

  Splicer(Holter holter) {
    this.holter = holter;
    this.ordinary = standingFree(Holter.Origin.ORDINARY, 0.5, 0.55);
    this.ventricular = standingFree(Holter.Origin.VENTRICULAR, 0.36, 0.6);
  }

  boolean hasOrdinaryBeats() {
    return !ordinary.isEmpty();
  }

  boolean hasVentricularBeats() {
    return hasOrdinaryBeats() && ventricular.size() >= 2;
  }

  /** Beats that are far enough, in seconds, from both neighbours to be cut out. */
  private List<Integer> standingFree(Holter.Origin origin, double before, double after) {
    List<Holter.Mark> beats = holter.beats();
    return IntStream.range(1, beats.size() - 1)
        .filter(i -> beats.get(i).origin() == origin)
        .filter(i -> beats.get(i).at() - beats.get(i - 1).at() > before * RATE_HZ)
        .filter(i -> beats.get(i + 1).at() - beats.get(i).at() > after * RATE_HZ)
        .boxed()
        .toList();
  }

  /** Ordinary beats with one event: a ventricular run, or else a fast run, a pause or nothing. */
  TrainingExample example(boolean ventricularRun, Random random) {
    TrainingExample example = new TrainingExample();
    Pen pen = new Pen(example, random);
    double interval =
        RATE_HZ
            * 60
            / RandomChoices.logUniform(
                random, ventricularRun ? 55 : 35, ventricularRun ? 135 : 175);
    double scatter = RandomChoices.chance(random, 0.3) ? 0.25 : 0.02;
    double event = RandomChoices.uniform(random, -0.2, 0.85) * TrainingExample.SAMPLES;
    int next = random.nextInt(ordinary.size());
    double at = -RandomChoices.uniform(random, 1, 2) * RATE_HZ;
    while (at < TrainingExample.SAMPLES + RATE_HZ) {
      pen.draw(ordinary.get(next++ % ordinary.size()), at, interval, 1, 1);
      if (at >= event) {
        event = Double.POSITIVE_INFINITY;
        if (ventricularRun && RandomChoices.chance(random, 0.15)) {
          double from = at + RandomChoices.uniform(random, 0.3, 0.8) * interval;
          at = from + RandomChoices.uniform(random, 3, 12) * RATE_HZ;
          SyntheticRhythms.flutter(example, from, at, random);
        } else if (ventricularRun) {
          at = run(pen, at, interval, random);
        } else if (RandomChoices.chance(random, 0.4)) {
          at = pause(pen, at, interval, random);
        } else if (random.nextBoolean()) {
          interval = RATE_HZ * 60 / RandomChoices.uniform(random, 110, 200);
        }
      }
      at +=
          Math.max(
              0.27 * RATE_HZ, interval * (1 + scatter * RandomChoices.uniform(random, -1, 1.4)));
    }
    return example;
  }

  /** Returns its end. In heart block the atria go on beating through it. */
  private double pause(Pen pen, double after, double usual, Random random) {
    double end = after + RandomChoices.uniform(random, 1, 12) * RATE_HZ;
    if (RandomChoices.chance(random, 0.4)) {
      int beat = RandomChoices.oneOf(random, ordinary);
      for (double at = after + usual; at < end; at += usual) {
        pen.drawAtria(beat, at);
      }
    }
    return end;
  }

  /** Returns where its last beat is. */
  private double run(Pen pen, double after, double usual, Random random) {
    double interval =
        Math.min(0.95 * usual, RATE_HZ * 60 / RandomChoices.logUniform(random, 100, 240));
    int count = (int) RandomChoices.logUniform(random, 4, 20);
    boolean multiform = RandomChoices.chance(random, 0.15);
    double gain = RandomChoices.logUniform(random, 0.6, 1.6);
    double width = RandomChoices.logUniform(random, 0.9, 1.3);
    int beat = RandomChoices.oneOf(random, ventricular);
    boolean sketched = RandomChoices.chance(random, 0.25);
    DoubleUnaryOperator synthetic = SyntheticRhythms.wideBeat(interval / RATE_HZ, random);
    double first = after + RandomChoices.uniform(random, Math.min(interval, 0.6 * usual), usual);
    double at = first;
    for (int i = 0; i < count; i++) {
      at += i == 0 ? 0 : interval * RandomChoices.uniform(random, 0.92, 1.08);
      beat = multiform || i == 1 ? RandomChoices.oneOf(random, ventricular) : beat;
      double size = RandomChoices.uniform(random, 0.85, 1.15);
      if (sketched) {
        pen.drawSynthetic(synthetic, at, size);
      } else {
        pen.draw(beat, at, interval, gain * size, width);
      }
    }
    pen.example.teach(Mark.RUN, first - 0.25 * RATE_HZ, at + 0.4 * RATE_HZ, Float.NaN);
    pen.example.teach(Mark.RUN, first - 0.08 * RATE_HZ, at + 0.2 * RATE_HZ, 1);
    return at + random.nextDouble() * 0.6 * usual;
  }

  /** Draws beats into an example, all along one axis. */
  private final class Pen {
    private static final double QRS_END = 0.07 * RATE_HZ;

    private final TrainingExample example;
    private final double cos;
    private final double sin;
    private final double speed;
    private final double waveGain;

    Pen(TrainingExample example, Random random) {
      double angle = RandomChoices.axis(random);
      this.example = example;
      this.cos = StrictMath.cos(angle);
      this.sin = StrictMath.sin(angle);
      this.speed = RandomChoices.logUniform(random, 0.85, 1.2);
      this.waveGain = RandomChoices.logUniform(random, 0.6, 2);
    }

    void drawSynthetic(DoubleUnaryOperator shape, double at, double gain) {
      for (int i = (int) Math.max(0, at - 0.3 * RATE_HZ);
          i < Math.min(TrainingExample.SAMPLES, at + 0.6 * RATE_HZ);
          i++) {
        example.signal[i] += (float) (gain * shape.applyAsDouble((i - at) / RATE_HZ));
      }
      example.teachBeat(at, Holter.Origin.VENTRICULAR);
    }

    /** The P wave of a beat, without the rest. */
    void drawAtria(int index, double at) {
      double beat = holter.beats().get(index).at();
      double from = -0.28 * RATE_HZ;
      double to = -0.08 * RATE_HZ;
      double left = holter.along(cos, sin, beat + from);
      double right = holter.along(cos, sin, beat + to);
      for (int i = (int) Math.max(0, at + from + 1);
          i < Math.min(TrainingExample.SAMPLES, at + to);
          i++) {
        double base = left + (right - left) * (i - at - from) / (to - from);
        example.signal[i] += (float) (waveGain * (holter.along(cos, sin, beat + i - at) - base));
      }
    }

    /** The T wave comes sooner at a short interval, as it does in life. */
    void draw(int index, double at, double interval, double gain, double width) {
      Holter.Mark beat = holter.beats().get(index);
      boolean wide = beat.origin() == Holter.Origin.VENTRICULAR;
      double before = (wide ? 0.14 : 0.24) * RATE_HZ;
      double after =
          Math.min(0.55 * RATE_HZ, holter.beats().get(index + 1).at() - beat.at() - 0.16 * RATE_HZ);
      double hurry = Math.max(0.85, Math.sqrt(0.75 * RATE_HZ / interval));
      double left = holter.along(cos, sin, beat.at() - before);
      double right = holter.along(cos, sin, beat.at() + after);
      for (int i = (int) Math.max(0, at - RATE_HZ);
          i < Math.min(TrainingExample.SAMPLES, at + RATE_HZ);
          i++) {
        double x = (i - at) * speed / width;
        x = x > QRS_END ? QRS_END + (x - QRS_END) * hurry : x;
        if (x > -before && x < after) {
          double base = left + (right - left) * (x + before) / (before + after);
          double waves =
              wide ? 1 : 1 + (waveGain - 1) * Samples.ramp(Math.abs(x), QRS_END, 2 * QRS_END);
          example.signal[i] +=
              (float) (gain * waves * (holter.along(cos, sin, beat.at() + x) - base));
        }
      }
      example.teachBeat(at, beat.origin());
    }
  }
}
