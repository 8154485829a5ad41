package org.alarmgate.training.papers;

/** The margin of a support vector machine with a Gaussian kernel, on normal scores. */
@SuppressWarnings("ArrayRecordComponent") // Never changed.
record RbfMachine(NormalScores scores, float gamma, float[][] vectors, float[] weights, float bias)
    implements Classifier {
  @Override
  public double score(float[] features) {
    double[] point = scores.apply(features);
    double margin = bias;
    for (int v = 0; v < vectors.length; v++) {
      margin += weights[v] * Math.exp(-gamma * squaredDistance(point, vectors[v]));
    }
    return margin;
  }

  @Override
  public String addTo(Nodes nodes) {
    int width = vectors[0].length;
    float[] flat = new float[vectors.length * width];
    for (int v = 0; v < vectors.length; v++) {
      System.arraycopy(vectors[v], 0, flat, v * width, width);
    }
    String apart =
        nodes.op(
            "Sub",
            nodes.reshape(scores.addTo(nodes), 1, width),
            nodes.constant(flat, vectors.length, width));
    String distances = nodes.sumLast(nodes.op("Mul", apart, apart));
    String kernels = nodes.op("Exp", nodes.op("Mul", distances, nodes.constant(-gamma)));
    String terms = nodes.op("Mul", kernels, nodes.constant(weights, weights.length));
    return nodes.op("Add", nodes.sumLast(nodes.reshape(terms, 1, -1)), nodes.constant(bias));
  }

  static double squaredDistance(double[] point, float[] vector) {
    double sum = 0;
    for (int f = 0; f < point.length; f++) {
      double d = point[f] - vector[f];
      sum += d * d;
    }
    return sum;
  }
}
