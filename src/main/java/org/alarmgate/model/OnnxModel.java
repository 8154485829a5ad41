package org.alarmgate.model;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.TensorInfo;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.alarmgate.alarm.BadInputException;

/** An ONNX graph that fits its manifest, in ONNX Runtime. Safe for several threads. */
public final class OnnxModel implements AutoCloseable {
  private final OnnxSession session;
  private final Manifest manifest;

  private OnnxModel(OnnxSession session, Manifest manifest) {
    this.session = session;
    this.manifest = manifest;
  }

  /** Loads a graph and tries it once. {@code folder} names the files in errors. */
  public static OnnxModel open(byte[] graph, Manifest manifest, Path folder) {
    Path file = folder.resolve(Manifest.MODEL_FILE);
    OnnxModel model = new OnnxModel(new OnnxSession(graph, file), manifest);
    try {
      model.checkTensors(folder.resolve(Manifest.FILE));
      long size = Arrays.stream(manifest.input().shape()).reduce(1, (a, b) -> a * b);
      model.probability(new float[(int) size]);
      return model;
    } catch (OrtException | IllegalStateException e) {
      model.close();
      throw new BadInputException(file + ": fails on an input of zeros: " + e.getMessage(), e);
    } catch (BadInputException e) {
      model.close();
      throw e;
    }
  }

  /**
   * The probability that the alarm is true.
   *
   * @throws IllegalStateException if the model fails, is closed, or gives no probability
   */
  public double probability(float[] values) {
    Manifest.Output output = manifest.output();
    FloatBuffer out =
        session.run(manifest.input().tensor(), values, manifest.input().shape(), output.tensor());
    if (output.index() >= out.remaining()) {
      throw new IllegalStateException(
          "output.index is " + output.index() + ", expected less than " + out.remaining());
    }
    double value = out.get(output.index());
    double probability = output.logit() ? 1 / (1 + Math.exp(-value)) : value;
    // Sums of single-precision votes overshoot a little.
    if (Double.isNaN(probability) || probability < -1e-4 || probability > 1 + 1e-4) {
      throw new IllegalStateException(
          "its output is " + value + ", expected 0 to 1 (for log-odds, set output.logit)");
    }
    return Math.max(0, Math.min(1, probability));
  }

  @Override
  public void close() {
    session.close();
  }

  private void checkTensors(Path file) throws OrtException {
    if (session.inputs().size() != 1) {
      throw new BadInputException(
          file + ": input: the model takes " + session.inputs().keySet() + ", expected one tensor");
    }
    long[] takes = floats(session.inputs(), manifest.input().tensor(), file + ": input").getShape();
    long[] given = manifest.input().shape();
    if (takes.length != given.length
        || IntStream.range(0, given.length).anyMatch(i -> takes[i] >= 0 && takes[i] != given[i])) {
      throw new BadInputException(
          "%s: input: describes shape %s, expected the model's %s"
              .formatted(file, Arrays.toString(given), Arrays.toString(takes)));
    }
    floats(session.outputs(), manifest.output().tensor(), file + ": output");
  }

  private static TensorInfo floats(Map<String, NodeInfo> nodes, String name, String place) {
    NodeInfo node = nodes.get(name);
    if (node == null) {
      throw new BadInputException(
          place + ".tensor: is \"" + name + "\", expected one of " + nodes.keySet());
    }
    if (node.getInfo() instanceof TensorInfo info && info.type == OnnxJavaType.FLOAT) {
      return info;
    }
    throw new BadInputException(
        place + ".tensor: \"" + name + "\" has another type, expected a tensor of 32-bit floats");
  }
}
