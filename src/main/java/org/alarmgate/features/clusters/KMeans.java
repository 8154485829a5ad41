package org.alarmgate.features.clusters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Lloyd's algorithm from k-means++ starts. Commons Math's always centres on the mean, which is
 * wrong for the cityblock distance.
 */
final class KMeans {
  private static final int STARTS = 3;
  private static final int MAX_ROUNDS = 20;

  /** Fixed, so that the same signal gives the same features in training and in service. */
  private static final long SEED = 1;

  private KMeans() {}

  /** A centre, and the rows that are nearest to it. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed.
  record Cluster(double[] centre, int[] members) {}

  /** Smallest first. There are fewer than {@code k} only if there are fewer different rows. */
  static List<Cluster> cluster(double[][] rows, int k, Distance distance) {
    Random random = new Random(SEED);
    List<Cluster> best = List.of();
    double lowest = Double.POSITIVE_INFINITY;
    for (int start = 0; start < STARTS && rows.length > 0; start++) {
      List<Cluster> clusters = settle(rows, spread(rows, k, distance, random), distance);
      double cost = 0;
      for (Cluster cluster : clusters) {
        for (int member : cluster.members) {
          cost += distance.between(rows[member], cluster.centre);
        }
      }
      if (cost < lowest) {
        lowest = cost;
        best = clusters;
      }
    }
    return best.stream().sorted(Comparator.comparingInt(c -> c.members.length)).toList();
  }

  private static double[][] spread(double[][] rows, int k, Distance distance, Random random) {
    List<double[]> centres = new ArrayList<>();
    double[] nearest = new double[rows.length];
    Arrays.fill(nearest, Double.POSITIVE_INFINITY);
    int next = random.nextInt(rows.length);
    while (centres.size() < k && nearest[next] > 0) {
      double[] centre = rows[next];
      centres.add(centre);
      Arrays.setAll(nearest, i -> Math.min(nearest[i], distance.between(rows[i], centre)));
      double draw = random.nextDouble() * Arrays.stream(nearest).sum();
      for (next = 0; next < rows.length - 1 && draw >= nearest[next]; next++) {
        draw -= nearest[next];
      }
    }
    return centres.toArray(double[][]::new);
  }

  private static List<Cluster> settle(double[][] rows, double[][] centres, Distance distance) {
    int[][] members = new int[centres.length][0];
    for (int round = 0; round < MAX_ROUNDS; round++) {
      int[] owners = Arrays.stream(rows).mapToInt(row -> nearest(row, centres, distance)).toArray();
      boolean moved = false;
      for (int c = 0; c < centres.length; c++) {
        int cluster = c;
        int[] own = IntStream.range(0, rows.length).filter(i -> owners[i] == cluster).toArray();
        if (own.length > 0 && !Arrays.equals(own, members[c])) {
          centres[c] = centre(rows, own, distance);
          moved = true;
        }
        members[c] = own;
      }
      if (!moved) {
        break;
      }
    }
    return IntStream.range(0, centres.length)
        .filter(c -> members[c].length > 0)
        .mapToObj(c -> new Cluster(centres[c], members[c]))
        .toList();
  }

  private static int nearest(double[] row, double[][] centres, Distance distance) {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int c = 0; c < centres.length; c++) {
      double d = distance.between(row, centres[c]);
      if (d < least) {
        least = d;
        best = c;
      }
    }
    return best;
  }

  private static double[] centre(double[][] rows, int[] members, Distance distance) {
    double[] centre = new double[rows[0].length];
    double[] column = new double[members.length];
    for (int f = 0; f < centre.length; f++) {
      for (int m = 0; m < members.length; m++) {
        column[m] = rows[members[m]][f];
      }
      centre[f] = distance.centre(column);
    }
    return centre;
  }
}
