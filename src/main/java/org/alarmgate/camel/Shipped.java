package org.alarmgate.camel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.alarmgate.config.PolicyFile;
import org.alarmgate.config.Yaml;
import org.alarmgate.model.OnnxScorer;
import org.alarmgate.policy.Policy;

/** The policy and the model inside the jar, for an application that names none of its own. */
final class Shipped {
  private static final List<String> MODEL_FILES = List.of("manifest.json", "model.onnx");

  private Shipped() {}

  static Policy policy() {
    return PolicyFile.read(Yaml.parse("policy.yaml", new String(read("policy.yaml"), UTF_8)));
  }

  static OnnxScorer model() {
    try {
      Path folder = Files.createTempDirectory("alarmgate-model");
      try {
        for (String name : MODEL_FILES) {
          Files.write(folder.resolve(name), read(name));
        }
        return OnnxScorer.load(folder);
      } finally {
        for (String name : MODEL_FILES) {
          Files.deleteIfExists(folder.resolve(name));
        }
        Files.delete(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] read(String name) {
    try (InputStream in =
        requireNonNull(Shipped.class.getResourceAsStream("shipped/" + name), name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
