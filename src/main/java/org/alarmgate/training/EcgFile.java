package org.alarmgate.training;

import java.nio.file.Path;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.EcgNetwork;

/**
 * An {@code ecg-network.onnx}: its bytes, which go into the model's folder, and the network that
 * they hold.
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record EcgFile(byte[] graph, EcgNetwork network) {
  public static final EcgFile FIRST =
      new EcgFile(OnnxEcgNetwork.firstGraph(), OnnxEcgNetwork.first());

  /** It stays open until the process ends. */
  public static EcgFile read(Path file) {
    byte[] graph = TextFiles.bytes(file, 256 << 20);
    return new EcgFile(graph, new OnnxEcgNetwork(graph, file));
  }
}
