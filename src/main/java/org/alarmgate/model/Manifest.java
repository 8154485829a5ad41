package org.alarmgate.model;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.EvidenceFeatures;
import org.alarmgate.features.Thresholds;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.input.Value;

/**
 * The {@code manifest.json} of a model folder.
 *
 * @param sha256 of the folder's {@code model.onnx}
 * @param kinds the alarms that the model may judge
 * @param provenance where the model came from; kept for people, never interpreted
 */
public record Manifest(
    String name,
    String version,
    String sha256,
    List<Kind> kinds,
    Input input,
    Output output,
    Thresholds thresholds,
    Map<String, String> provenance) {
  public static final String FILE = "manifest.json";
  public static final String MODEL_FILE = "model.onnx";
  static final int FORMAT = 1;

  private static final String WORD = "[A-Za-z0-9][A-Za-z0-9._-]{0,63}";
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * Where the probability that the alarm is true comes out.
   *
   * @param index its place among the tensor's values
   * @param logit whether the value is log-odds
   */
  public record Output(String tensor, int index, boolean logit) {}

  public Manifest {
    kinds = List.copyOf(kinds);
    provenance = Collections.unmodifiableMap(new LinkedHashMap<>(provenance));
  }

  /** Whether a manifest would take this as a name or version. */
  public static boolean isWord(String text) {
    return text.matches(WORD);
  }

  public static String checksum(byte[] model) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(model));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java runtime has SHA-256", e);
    }
  }

  static Manifest read(Path file) {
    return of(ConfigNode.readJson(file));
  }

  static Manifest of(ConfigNode json) {
    if (!json.isMapping()) {
      throw json.error("expected a JSON object");
    }
    // First, since a later format may have other keys.
    ConfigNode format = json.entries().get("format");
    if (format != null && whole(format.value(), Integer.MAX_VALUE) != FORMAT) {
      throw format.value().expected(FORMAT + ", the only format that this release reads");
    }
    ConfigNode.Fields root =
        json.fields(
            "format",
            "name",
            "version",
            "sha256",
            "kinds",
            "input",
            "output",
            "thresholds",
            "provenance");
    var unused = root.required("format");
    String word = "up to 64 letters, digits, dots, hyphens or underscores";
    ConfigNode.Fields thresholds = root.required("thresholds").fields("safe", "challenge");
    ConfigNode.Fields output = root.required("output").fields("tensor", "index", "logit");
    ConfigNode input = root.required("input");
    Map<String, String> provenance = new LinkedHashMap<>();
    root.optional("provenance")
        .ifPresent(
            all -> all.entries().forEach((key, value) -> provenance.put(key, asText(value))));
    return new Manifest(
        root.required("name").value().matching(WORD, word),
        root.required("version").value().matching(WORD, word),
        root.required("sha256")
            .value()
            .matching("\\p{XDigit}{64}", "64 hex digits")
            .toLowerCase(Locale.ROOT),
        root.requiredValues("kinds").stream()
            .map(kind -> kind.choice(EvidenceFeatures.KINDS, Kind::toString))
            .toList(),
        input.entries().containsKey("channels")
            ? WaveformInput.read(input)
            : FeatureInput.read(input),
        new Output(
            output.required("tensor").value().matching(".+", "the name of an output of the model"),
            output.value("index").map(index -> whole(index, 1000)).orElse(0),
            output.value("logit").map(Value::flag).orElse(false)),
        new Thresholds(
            thresholds.required("safe").value().number(0, Thresholds.LIKELY_TRUE),
            thresholds.required("challenge").value().number(0, 1)),
        provenance);
  }

  /** Some exporters write 1 as 1.0. */
  private static int whole(Value value, int max) {
    return new Value(value.place(), value.text().replaceFirst("\\.0+$", "")).integer(0, max);
  }

  private static String asText(ConfigNode node) {
    if (node.isMapping()) {
      return node.entries().entrySet().stream()
          .map(entry -> entry.getKey() + ": " + asText(entry.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return node.isList()
        ? node.items().stream().map(Manifest::asText).toList().toString()
        : node.value().text();
  }

  public String toJson() {
    ObjectNode root = JSON.createObjectNode();
    root.put("format", FORMAT).put("name", name).put("version", version).put("sha256", sha256);
    ArrayNode kindList = root.putArray("kinds");
    kinds.forEach(kind -> kindList.add(kind.toString()));
    input.write(root.putObject("input"));
    root.putObject("output")
        .put("tensor", output.tensor)
        .put("index", output.index)
        .put("logit", output.logit);
    root.putObject("thresholds")
        .put("safe", thresholds.safe())
        .put("challenge", thresholds.challenge());
    provenance.forEach(root.putObject("provenance")::put);
    DefaultIndenter lines = new DefaultIndenter("  ", "\n");
    try {
      return JSON.writer(
                  new DefaultPrettyPrinter().withArrayIndenter(lines).withObjectIndenter(lines))
              .writeValueAsString(root)
              .replace("\" : ", "\": ")
          + "\n";
    } catch (JsonProcessingException e) {
      throw new AssertionError("a tree of text and numbers can be written", e);
    }
  }
}
