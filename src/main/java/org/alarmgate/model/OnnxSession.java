package org.alarmgate.model;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.alarmgate.alarm.BadInputException;

/** A graph in ONNX Runtime, with one input and one output of floats. Safe for several threads. */
final class OnnxSession implements AutoCloseable {
  private final OrtSession session;

  /** Freeing a session under a running call would crash the process. */
  private final ReadWriteLock lock = new ReentrantReadWriteLock();

  private boolean closed;

  /** {@code file} names the graph in errors. */
  OnnxSession(byte[] graph, Path file) {
    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      // Alarms are scored side by side, each on its caller's thread.
      options.setIntraOpNumThreads(1);
      options.setInterOpNumThreads(1);
      // It would keep a plan for each length of signal that it has seen.
      options.setMemoryPatternOptimization(false);
      options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
      session = runtime.createSession(graph, options);
    } catch (OrtException e) {
      throw new BadInputException(file + ": expected an ONNX model: " + e.getMessage(), e);
    }
  }

  Map<String, NodeInfo> inputs() throws OrtException {
    return session.getInputInfo();
  }

  Map<String, NodeInfo> outputs() throws OrtException {
    return session.getOutputInfo();
  }

  /** Throws {@link IllegalStateException} if the graph fails or has been closed. */
  FloatBuffer run(String input, float[] values, long[] shape, String output) {
    lock.readLock().lock();
    try {
      if (closed) {
        throw new IllegalStateException("the model is closed");
      }
      try (OnnxTensor tensor =
              OnnxTensor.createTensor(
                  OrtEnvironment.getEnvironment(), FloatBuffer.wrap(values), shape);
          OrtSession.Result result = session.run(Map.of(input, tensor), Set.of(output))) {
        FloatBuffer floats = result.get(0) instanceof OnnxTensor out ? out.getFloatBuffer() : null;
        if (floats == null) {
          throw new IllegalStateException("its output is no tensor of floats");
        }
        return floats;
      }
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
      throw new IllegalStateException(e);
    } finally {
      lock.writeLock().unlock();
    }
  }
}
