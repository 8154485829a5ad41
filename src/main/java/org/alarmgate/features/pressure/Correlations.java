package org.alarmgate.features.pressure;

import java.util.Arrays;
import org.alarmgate.features.measures.FeatureList;

/** Correlations between series, by value and by rank. Those with a flat series are NaN. */
final class Correlations {
  private final double[] values;

  /** Equal values share a place, counted from 0 without gaps. */
  private final int[] places;

  /** Equal values share the mean of their ranks. */
  private final double[] ranks;

  /** The indices of the values, from lowest to highest. */
  private final int[] order;

  Correlations(double[] values) {
    this.values = values;
    // A float's bits, made to sort as a signed number, above the index: one primitive sort.
    long[] keys = new long[values.length];
    for (int i = 0; i < keys.length; i++) {
      int bits = Float.floatToIntBits((float) values[i] + 0f);
      keys[i] = (long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << 32 | i;
    }
    Arrays.sort(keys);
    order = Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
    places = new int[values.length];
    ranks = new double[values.length];
    for (int from = 0, place = 0; from < keys.length; place++) {
      int to = from;
      while (to < keys.length && keys[to] >> 32 == keys[from] >> 32) {
        to++;
      }
      for (int i = from; i < to; i++) {
        places[order[i]] = place;
        ranks[order[i]] = (from + to - 1) / 2.0;
      }
      from = to;
    }
  }

  /** Of this series and another of its length, read {@code lag} samples later. */
  void describe(Correlations other, int lag, FeatureList out) {
    out.put("pearson", pearson(values, other.values, lag));
    out.put("spearman", pearson(ranks, other.ranks, lag));
    out.put("kendall", kendall(other, lag));
  }

  private static double pearson(double[] a, double[] b, int lag) {
    int n = a.length - lag;
    double sumA = 0;
    double sumB = 0;
    double squaresA = 0;
    double squaresB = 0;
    double products = 0;
    for (int i = 0; i < n; i++) {
      double x = a[i] - a[0];
      double y = b[i + lag] - b[lag];
      sumA += x;
      sumB += y;
      squaresA += x * x;
      squaresB += y * y;
      products += x * y;
    }
    return (n * products - sumA * sumB)
        / Math.sqrt((n * squaresA - sumA * sumA) * (n * squaresB - sumB * sumB));
  }

  /**
   * Tau-b, counted in a Fenwick tree on ranks that all lags share. Commons Math's sorts boxed pairs
   * on each call, and a window needs some 200 calls.
   */
  private double kendall(Correlations other, int lag) {
    int n = values.length - lag;
    int[] tree = new int[other.places[other.order[order.length - 1]] + 2];
    int[] equal = new int[tree.length];
    long balance = 0;
    long untiedHere = 0;
    long tiedThere = 0;
    int seen = 0;
    for (int from = 0; from < order.length; ) {
      int to = from;
      for (; to < order.length && places[order[to]] == places[order[from]]; to++) {
        if (order[to] < n) {
          int place = other.places[order[to] + lag];
          int below = 0;
          for (int k = place; k > 0; k -= k & -k) {
            below += tree[k];
          }
          balance += 2L * below + equal[place] - seen;
          untiedHere += seen;
        }
      }
      for (; from < to; from++) {
        if (order[from] < n) {
          int place = other.places[order[from] + lag];
          for (int k = place + 1; k < tree.length; k += k & -k) {
            tree[k]++;
          }
          tiedThere += equal[place]++;
          seen++;
        }
      }
    }
    return balance / Math.sqrt(untiedHere * (n * (n - 1.0) / 2 - tiedThere));
  }
}
