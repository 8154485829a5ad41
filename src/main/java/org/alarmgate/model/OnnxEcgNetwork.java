package org.alarmgate.model;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.signal.EcgNetwork;
import org.snakeyaml.engine.v2.exceptions.Mark;

/**
 * An {@code ecg-network.onnx} in ONNX Runtime: from floats {@code [leads, samples]} to floats
 * {@code [leads, marks, frames]}.
 */
public final class OnnxEcgNetwork implements EcgNetwork, AutoCloseable {
  public static final String INPUT = "ecg";
  public static final String OUTPUT = "logits";

  private static final int MARKS = Mark.values().length;

  private final OnnxSession session;

  private static final class First {
    static final OnnxEcgNetwork NETWORK =
        new OnnxEcgNetwork(firstGraph(), Path.of(Manifest.NETWORK_FILE));
  }

  /** Loads a graph and tries it once. {@code file} names it in errors. The caller closes it. */
  public OnnxEcgNetwork(byte[] graph, Path file) {
    session = new OnnxSession(graph, file);
    try {
      var unused =
          logits(List.of(new float[100 * STRIDE], new float[100 * STRIDE], new float[50 * STRIDE]));
    } catch (IllegalStateException e) {
      session.close();
      throw new BadInputException(
          "%s: expected a network from '%s' [leads, samples] to '%s' [leads, %s, samples / %s]: %s"
              .formatted(file, INPUT, OUTPUT, MARKS, STRIDE, e.getMessage()),
          e);
    }
  }

  /**
   * The network of format 1 models, which never changes. The rules for limit alarms and the
   * console's strips use it too.
   */
  public static EcgNetwork first() {
    return leads -> First.NETWORK.logits(leads);
  }

  /** Its file. */
  public static byte[] firstGraph() {
    try (InputStream in =
        requireNonNull(OnnxEcgNetwork.class.getResourceAsStream(Manifest.NETWORK_FILE))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Leads of one length go in one batch. */
  @Override
  public List<float[][]> logits(List<float[]> leads) {
    float[][][] results = new float[leads.size()][][];
    IntStream.range(0, leads.size())
        .boxed()
        .collect(Collectors.groupingBy(lead -> leads.get(lead).length))
        .forEach(
            (length, batch) -> {
              float[] input = new float[batch.size() * length];
              for (int i = 0; i < batch.size(); i++) {
                System.arraycopy(leads.get(batch.get(i)), 0, input, i * length, length);
              }
              FloatBuffer out =
                  length == 0
                      ? FloatBuffer.allocate(0)
                      : session.run(INPUT, input, new long[] {batch.size(), length}, OUTPUT);
              if (out.remaining() != batch.size() * MARKS * (length / STRIDE)) {
                throw new IllegalStateException("its output has another shape");
              }
              for (int lead : batch) {
                results[lead] = new float[MARKS][length / STRIDE];
                for (float[] mark : results[lead]) {
                  out.get(mark);
                }
              }
            });
    return List.of(results);
  }

  @Override
  public void close() {
    session.close();
  }
}
