package org.alarmgate.model;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.DeserializationFeature;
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
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.features.EvidenceFeatures;
import org.alarmgate.features.Thresholds;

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

  private static final int MAX_BYTES = 1 << 20;
  private static final String WORD = "[A-Za-z0-9][A-Za-z0-9._-]{0,63}";
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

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
    return parse(TextFiles.read(file, MAX_BYTES), file.toString());
  }

  static Manifest parse(String text, String place) {
    Section root;
    try {
      root = Section.root(JSON.readTree(text), place);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String line = at == null ? "" : ": line " + at.getLineNr();
      // The parser goes on to advise settings of its own, which a user cannot change.
      String fault = e.getOriginalMessage().replaceFirst("(?s): (enable `|maybe a ).*", "");
      throw new BadInputException(place + line + ": is not JSON: " + fault, e);
    }
    if (root.whole("format", 0, Integer.MAX_VALUE) != FORMAT) {
      throw root.wrong("format", FORMAT + ", the only format that this release reads");
    }
    root.allow(
        "format",
        "name",
        "version",
        "sha256",
        "kinds",
        "input",
        "output",
        "thresholds",
        "provenance");
    String word = "up to 64 letters, digits, dots, hyphens or underscores";
    Section thresholds = root.section("thresholds").allow("safe", "challenge");
    Section output = root.section("output").allow("tensor", "index", "logit");
    return new Manifest(
        root.text("name", WORD, word),
        root.text("version", WORD, word),
        root.text("sha256", "\\p{XDigit}{64}", "64 hex digits").toLowerCase(Locale.ROOT),
        root.choices("kinds", EvidenceFeatures.KINDS, Kind::toString),
        input(root.section("input")),
        new Output(
            output.text("tensor", ".+", "the name of an output of the model"),
            output.has("index") ? output.whole("index", 0, 1000) : 0,
            output.has("logit") && output.flag("logit")),
        new Thresholds(
            thresholds.number("safe", 0, Thresholds.LIKELY_TRUE),
            thresholds.number("challenge", 0, 1)),
        root.has("provenance") ? root.section("provenance").asText() : Map.of());
  }

  private static Input input(Section input) {
    return input.has("channels") ? WaveformInput.read(input) : FeatureInput.read(input);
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
