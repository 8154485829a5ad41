package org.alarmgate.features.clusters;

import java.util.Arrays;

/** How k-means measures a beat against a centre, and the centre that is then the nearest. */
enum Distance {
  CITYBLOCK,
  SQUARED_EUCLIDEAN;

  double between(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      double d = a[i] - b[i];
      sum += this == CITYBLOCK ? Math.abs(d) : d * d;
    }
    return sum;
  }

  /** May reorder the values. Of an even number, the median taken is the upper middle one. */
  double centre(double[] values) {
    return this == CITYBLOCK
        ? select(values, values.length / 2)
        : Arrays.stream(values).average().orElseThrow();
  }

  /** Hoare's selection: sorting 84 columns in every round would take most of the scoring time. */
  private static double select(double[] values, int rank) {
    int low = 0;
    int high = values.length - 1;
    while (low < high) {
      double pivot = values[rank];
      int i = low;
      int j = high;
      while (i <= j) {
        while (values[i] < pivot) {
          i++;
        }
        while (values[j] > pivot) {
          j--;
        }
        if (i <= j) {
          double held = values[i];
          values[i++] = values[j];
          values[j--] = held;
        }
      }
      low = j < rank ? i : low;
      high = rank < i ? j : high;
    }
    return values[rank];
  }
}
