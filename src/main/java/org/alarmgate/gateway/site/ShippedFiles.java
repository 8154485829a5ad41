package org.alarmgate.gateway.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.alarmgate.config.DialectFile;
import org.alarmgate.config.PolicyFile;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.feed.Dialect;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.model.OnnxScorer;
import org.alarmgate.policy.Policy;

/** The policy, dialects and model inside the jar, for an application that names none of its own. */
public final class ShippedFiles {
  private static final List<String> MODEL_FILES =
      List.of("manifest.json", "model.onnx", "ecg-network.onnx");

  /** A jar cannot be listed. A test holds this to {@code routes/dialects}. */
  static final List<String> DIALECTS =
      List.of(
          "capsule",
          "comen",
          "mindray-pds-gateway",
          "mindray-pds",
          "mindray",
          "nihon-kohden",
          "philips-classic",
          "philips-efficia");

  private ShippedFiles() {}

  static Policy policy() {
    return PolicyFile.read(yaml(SiteFiles.POLICY));
  }

  static String policyText() {
    return new String(read(SiteFiles.POLICY), UTF_8);
  }

  public static List<Dialect> dialects() {
    return DIALECTS.stream()
        .map(name -> DialectFile.read(name, yaml(SiteFiles.DIALECTS + "/" + name + ".yaml")))
        .toList();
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

  private static ConfigNode yaml(String name) {
    return ConfigNode.parse(name, new String(read(name), UTF_8));
  }

  private static byte[] read(String name) {
    try (InputStream in =
        requireNonNull(ShippedFiles.class.getResourceAsStream("shipped/" + name), name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
