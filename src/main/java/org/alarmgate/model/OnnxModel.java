package org.alarmgate.model;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.IntStream;
import org.alarmgate.alarm.BadInputException;

/** An ONNX graph that fits its manifest, in ONNX Runtime. Safe for several threads. */
public final class OnnxModel implements AutoCloseable {
  private final OrtSession session;
  private final Manifest manifest;

  /** Freeing a session under a running call would crash the process. */
  private final ReadWriteLock lock = new ReentrantReadWriteLock();

  private boolean closed;

  private OnnxModel(OrtSession session, Manifest manifest) {
    this.session = session;
    this.manifest = manifest;
  }

  /** Loads a graph and tries it once. {@code folder} names the files in errors. */
  public static OnnxModel open(byte[] graph, Manifest manifest, Path folder) {
    Path file = folder.resolve(Manifest.MODEL_FILE);
    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    OnnxModel model;
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      // Alarms are scored side by side, each on its caller's thread.
      options.setIntraOpNumThreads(1);
      options.setInterOpNumThreads(1);
      options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
      model = new OnnxModel(runtime.createSession(graph, options), manifest);
    } catch (OrtException e) {
      throw new BadInputException(file + ": expected an ONNX model: " + e.getMessage(), e);
    }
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
    lock.readLock().lock();
    try {
      if (closed) {
        throw new IllegalStateException("the model is closed");
      }
      return run(values);
    } catch (OrtException e) {
      throw new IllegalStateException(e.getMessage(), e);
    } finally {
      lock.readLock().unlock();
    }
  }

  @Override
  public void close() {
    lock.writeLock().lock();
    try {
      if (!closed) {
        closed = true;
        session.close();
      }
    } catch (OrtException e) {
      throw new IllegalStateException("ONNX Runtime could not free the model", e);
    } finally {
      lock.writeLock().unlock();
    }
  }

  private double run(float[] values) throws OrtException {
    Input input = manifest.input();
    Manifest.Output output = manifest.output();
    try (OnnxTensor tensor =
            OnnxTensor.createTensor(
                OrtEnvironment.getEnvironment(), FloatBuffer.wrap(values), input.shape());
        OrtSession.Result result =
            session.run(Map.of(input.tensor(), tensor), Set.of(output.tensor()))) {
      FloatBuffer out = ((OnnxTensor) result.get(0)).getFloatBuffer();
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
  }

  private void checkTensors(Path file) throws OrtException {
    if (session.getNumInputs() != 1) {
      throw new BadInputException(
          file + ": input: the model takes " + session.getInputNames() + ", expected one tensor");
    }
    long[] takes =
        floats(session.getInputInfo(), manifest.input().tensor(), file + ": input").getShape();
    long[] given = manifest.input().shape();
    if (takes.length != given.length
        || IntStream.range(0, given.length).anyMatch(i -> takes[i] >= 0 && takes[i] != given[i])) {
      throw new BadInputException(
          "%s: input: describes shape %s, expected the model's %s"
              .formatted(file, Arrays.toString(given), Arrays.toString(takes)));
    }
    floats(session.getOutputInfo(), manifest.output().tensor(), file + ": output");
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
