package org.alarmgate.training.papers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.alarmgate.training.Example;
import org.alarmgate.training.papers.BayesianForest.Test;
import org.alarmgate.training.papers.BayesianForest.Tree;

/**
 * Fits a {@link BayesianForest} by Metropolis-Hastings. Each step draws two trees anew from the
 * prior, so the chance of keeping them is the ratio of the likelihoods.
 *
 * @param chains how often the sampler starts again from an empty forest
 * @param kept forests from each chain, evenly spaced after the burn-in
 * @param spread the prior's standard deviation of a tree's slope and offset, in log-odds
 */
record ForestSampler(int chains, int steps, int kept, int trees, double spread)
    implements Classifier.Learner {
  private static final double BURN_IN = 0.2;

  @Override
  public Classifier fit(List<Example> examples, long seed) {
    int width = examples.get(0).features().length;
    NormalScores scores = new NormalScores(examples, IntStream.range(0, width).toArray());
    double share = examples.stream().filter(Example::trueAlarm).count() / (double) examples.size();
    float intercept = (float) Math.log(share / (1 - share));
    Columns columns = new Columns(examples);
    double[][] normal = new double[width][examples.size()];
    for (int i = 0; i < examples.size(); i++) {
      double[] row = scores.apply(examples.get(i).features());
      for (int f = 0; f < width; f++) {
        normal[f][i] = row[f];
      }
    }
    SplittableRandom random = new SplittableRandom(seed);
    List<List<Tree>> forests = new ArrayList<>();
    int interval = (int) (steps * (1 - BURN_IN) / kept);
    for (int c = 0; c < chains; c++) {
      Chain chain = new Chain(this, columns, normal, intercept, random);
      chain.advance((int) (steps * BURN_IN));
      for (int k = 0; k < kept; k++) {
        chain.advance(interval);
        forests.add(List.of(chain.forest));
      }
    }
    return new BayesianForest(scores, intercept, forests);
  }

  /** One forest, and the log-odds that it gives each example. */
  private static final class Chain {
    private static final Tree EMPTY = new Tree(new Test(0, 0, true), new Test(0, 0, true), 0, 0, 0);

    private final double spread;
    private final Columns columns;
    private final int[] features;
    private final double[][] normal;
    private final SplittableRandom random;
    private final Tree[] forest;
    private double[] sums;
    private double[] proposed;
    private double loss;

    Chain(
        ForestSampler plan,
        Columns columns,
        double[][] normal,
        float intercept,
        SplittableRandom random) {
      this.spread = plan.spread;
      this.columns = columns;
      this.normal = normal;
      this.random = random;
      int[] varying = columns.varying();
      features = varying.length > 0 ? varying : new int[] {0};
      forest = new Tree[plan.trees];
      Arrays.fill(forest, EMPTY);
      sums = new double[columns.rows()];
      proposed = new double[columns.rows()];
      Arrays.fill(sums, intercept);
      loss = loss(sums);
    }

    void advance(int steps) {
      for (int step = 0; step < steps; step++) {
        int one = random.nextInt(forest.length);
        int other = (one + 1 + random.nextInt(forest.length - 1)) % forest.length;
        Tree first = draw();
        Tree second = draw();
        System.arraycopy(sums, 0, proposed, 0, sums.length);
        add(forest[one], -1);
        add(forest[other], -1);
        add(first, 1);
        add(second, 1);
        double next = loss(proposed);
        if (Math.exp(loss - next) > random.nextDouble()) {
          forest[one] = first;
          forest[other] = second;
          double[] spare = sums;
          sums = proposed;
          proposed = spare;
          loss = next;
        }
      }
    }

    private Tree draw() {
      return new Tree(
          test(),
          test(),
          feature(),
          (float) (spread * random.nextGaussian()),
          (float) (spread * random.nextGaussian()));
    }

    private Test test() {
      int feature = feature();
      return new Test(
          feature, columns.values(feature)[random.nextInt(sums.length)], random.nextBoolean());
    }

    private int feature() {
      return features[random.nextInt(features.length)];
    }

    private void add(Tree tree, int sign) {
      float[] first = columns.values(tree.first().feature());
      float[] second = columns.values(tree.second().feature());
      double[] third = normal[tree.feature()];
      for (int i = 0; i < proposed.length; i++) {
        if (tree.first().holds(first[i]) && tree.second().holds(second[i])) {
          proposed[i] += sign * (tree.slope() * third[i] + tree.offset());
        }
      }
    }

    /** The negative log-likelihood. Multiplies before it takes logarithms, which cost the most. */
    private double loss(double[] logOdds) {
      double total = 0;
      double product = 1;
      for (int i = 0; i < logOdds.length; i++) {
        product *= 1 + Math.exp(columns.isTrue(i) ? -logOdds[i] : logOdds[i]);
        if (product > 1e100) {
          total += Math.log(product);
          product = 1;
        }
      }
      return total + Math.log(product);
    }
  }
}
