package org.alarmgate.training.ecg;

import java.util.List;
import java.util.Random;

/** Random choices. {@link StrictMath} keeps them the same on every machine. */
final class RandomChoices {
  private RandomChoices() {}

  static double uniform(Random random, double low, double high) {
    return low + (high - low) * random.nextDouble();
  }

  static double logUniform(Random random, double low, double high) {
    return low * StrictMath.pow(high / low, random.nextDouble());
  }

  static boolean chance(Random random, double probability) {
    return random.nextDouble() < probability;
  }

  static <T> T oneOf(Random random, List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  /** An angle between two leads: half the time one of the leads itself, either way up. */
  static double axis(Random random) {
    return random.nextBoolean() ? random.nextInt(4) * Math.PI / 2 : uniform(random, 0, 2 * Math.PI);
  }
}
