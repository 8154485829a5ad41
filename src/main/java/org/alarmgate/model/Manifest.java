package org.alarmgate.model;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.EvidenceFeatures;
import org.alarmgate.features.Thresholds;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.input.Value;

/**
 * The {@code manifest.json} of a model folder.
 *
 * @param version as it is reported. From format 2 on, it ends in a digest of all that can change a
 *     probability
 * @param files the checksum of each; in format 1, of {@code model.onnx} only
 * @param kinds the alarms that the model may judge
 * @param provenance where the model came from; kept for people, never interpreted
 */
public record Manifest(
    String name,
    String version,
    Map<String, String> files,
    List<Kind> kinds,
    Input input,
    Output output,
    Thresholds thresholds,
    Map<String, String> provenance) {
  public static final String FILE = "manifest.json";
  public static final String MODEL_FILE = "model.onnx";
  public static final String NETWORK_FILE = "ecg-network.onnx";
  static final int FORMAT = 2;

  /** Raise it with any change to the analysis or the guard that can alter a probability. */
  private static final int GUARD_VERSION = 2;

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
    files = Collections.unmodifiableMap(new TreeMap<>(files));
    kinds = List.copyOf(kinds);
    provenance = Collections.unmodifiableMap(new LinkedHashMap<>(provenance));
  }

  /** With a version that ends in its digest. What it has now stays before that, as a label. */
  public Manifest versioned() {
    ObjectNode described = JSON.createObjectNode();
    input.write(described);
    String digest =
        checksum(
                List.of(
                        GUARD_VERSION,
                        files,
                        described,
                        output.tensor,
                        output.index,
                        output.logit,
                        thresholds.safe(),
                        thresholds.challenge())
                    .toString()
                    .getBytes(UTF_8))
            .substring(0, 8);
    return new Manifest(
        name,
        version.endsWith(digest) ? version : version.isEmpty() ? digest : version + "-" + digest,
        files,
        kinds,
        input,
        output,
        thresholds,
        provenance);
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
    int number = format == null ? FORMAT : whole(format.value(), Integer.MAX_VALUE);
    if (format != null && (number < 1 || number > FORMAT)) {
      throw format.value().expected("1 or 2, the formats that this release reads");
    }
    ConfigNode.Fields root =
        json.fields(
            "format",
            "name",
            "version",
            number == 1 ? "sha256" : "files",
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
    Map<String, String> files = new HashMap<>();
    if (number == 1) {
      files.put(MODEL_FILE, sha256(root.required("sha256")));
    } else {
      ConfigNode.Fields listed = root.required("files").fields(MODEL_FILE, NETWORK_FILE);
      Stream.of(MODEL_FILE, NETWORK_FILE)
          .forEach(file -> files.put(file, sha256(listed.required(file))));
    }
    Manifest read =
        new Manifest(
            root.required("name").value().matching(WORD, word),
            root.required("version").value().matching(WORD, word),
            files,
            root.requiredValues("kinds").stream()
                .map(kind -> kind.choice(EvidenceFeatures.KINDS, Kind::toString))
                .toList(),
            input.entries().containsKey("channels")
                ? WaveformInput.read(input)
                : FeatureInput.read(input, number),
            new Output(
                output
                    .required("tensor")
                    .value()
                    .matching(".+", "the name of an output of the model"),
                output.value("index").map(index -> whole(index, 1000)).orElse(0),
                output.value("logit").map(Value::flag).orElse(false)),
            new Thresholds(
                thresholds.required("safe").value().number(0, Thresholds.LIKELY_TRUE),
                thresholds.required("challenge").value().number(0, 1)),
            provenance);
    return number == 1 ? read : read.versioned();
  }

  private static String sha256(ConfigNode node) {
    return node.value().matching("\\p{XDigit}{64}", "64 hex digits").toLowerCase(Locale.ROOT);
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
    root.put("format", FORMAT).put("name", name).put("version", version);
    files.forEach(root.putObject("files")::put);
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
