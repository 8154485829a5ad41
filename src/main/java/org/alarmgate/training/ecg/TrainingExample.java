package org.alarmgate.training.ecg;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.alarmgate.signal.EcgNetwork;

/** Ten seconds of one lead, and what the network should mark in it. A NaN target is not taught. */
final class TrainingExample {
  static final int FRAMES = 320;
  static final int SAMPLES = FRAMES * EcgNetwork.STRIDE;

  /** Beats are about 1 high. */
  final float[] signal = new float[SAMPLES];

  final List<Double> beats = new ArrayList<>();
  private final Map<EcgNetwork.Mark, float[]> targets = new EnumMap<>(EcgNetwork.Mark.class);

  TrainingExample() {
    for (EcgNetwork.Mark mark : EcgNetwork.Mark.values()) {
      targets.put(mark, new float[FRAMES]);
    }
    Arrays.fill(target(EcgNetwork.Mark.VENTRICULAR), Float.NaN);
  }

  float[] target(EcgNetwork.Mark mark) {
    return requireNonNull(targets.get(mark));
  }

  /** Sets a mark's target between two positions, in samples. */
  void teach(EcgNetwork.Mark mark, double from, double to, float value) {
    int first = (int) Math.max(0, Math.ceil(from / EcgNetwork.STRIDE));
    int end = (int) Math.min(FRAMES, Math.ceil(to / EcgNetwork.STRIDE));
    if (first < end) {
      Arrays.fill(target(mark), first, end, value);
    }
  }

  /** Annotators mark wide beats less exactly, so the frames beside a beat are not taught. */
  void teachBeat(double at, Holter.Origin origin) {
    double doubt = origin == Holter.Origin.ORDINARY ? 9 : 13;
    teach(EcgNetwork.Mark.BEAT, at - doubt, at + doubt, Float.NaN);
    teach(EcgNetwork.Mark.BEAT, at - 4, at + 4, 1);
    if (origin != Holter.Origin.UNCLEAR) {
      teach(EcgNetwork.Mark.VENTRICULAR, at - 8, at + 8, origin == Holter.Origin.ORDINARY ? 0 : 1);
    }
    beats.add(at);
  }
}
