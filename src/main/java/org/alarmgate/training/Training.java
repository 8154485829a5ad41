package org.alarmgate.training;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.EvidenceFeatures;
import org.alarmgate.model.FeatureInput;
import org.alarmgate.model.Manifest;
import org.alarmgate.model.OnnxModel;

/** Trains a recipe on labelled alarms and writes a model folder. */
public final class Training {
  /** How far ONNX Runtime's probability may be from the trainer's. */
  static final double EXPORT_TOLERANCE = 1e-5;

  private Training() {}

  /** {@code exportError} is the largest difference between ONNX Runtime and the trainer. */
  public record Result(Manifest manifest, double exportError) {
    public boolean exportAgrees() {
      return exportError <= EXPORT_TOLERANCE;
    }
  }

  /** The same alarms and seed give the same files. Nothing is written unless the export agrees. */
  public static Result run(
      Recipe recipe, List<LabelledAlarm> alarms, long seed, Path folder, Progress progress) {
    List<Case> cases = Case.prepare(recipe, alarms, List.of(), seed, progress);
    Trained.requireEnough(cases);
    Trained trained = Trained.on(recipe, cases, seed, progress);
    byte[] graph = trained.model().toOnnx();
    byte[] network = recipe.network().graph();
    String name = String.valueOf(folder.toAbsolutePath().normalize().getFileName());
    Manifest manifest =
        new Manifest(
                Manifest.isWord(name) ? name : recipe.name(),
                "",
                Map.of(
                    Manifest.MODEL_FILE,
                    Manifest.checksum(graph),
                    Manifest.NETWORK_FILE,
                    Manifest.checksum(network)),
                kindsWithBothLabels(alarms),
                new FeatureInput(OnnxGraph.INPUT, recipe.features(), recipe.features().names()),
                new Manifest.Output(OnnxGraph.OUTPUT, 0, false),
                trained.thresholds(),
                provenance(recipe, alarms, seed))
            .versioned();
    Result result = new Result(manifest, exportError(graph, manifest, folder, trained, cases));
    if (result.exportAgrees()) {
      write(folder.resolve(Manifest.MODEL_FILE), graph);
      write(folder.resolve(Manifest.NETWORK_FILE), network);
      write(folder.resolve(Manifest.FILE), manifest.toJson().getBytes(UTF_8));
    }
    return result;
  }

  /** Replaces a file in one step, so that a gateway never reads half of it. */
  public static void write(Path file, byte[] content) {
    Path whole = file.toAbsolutePath();
    Path part = whole.resolveSibling("." + whole.getFileName() + ".part");
    try {
      Files.createDirectories(whole.getParent());
      Files.write(part, content);
      Files.move(part, whole, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be written (" + e + ")", e);
    }
  }

  /** A model that never saw a true alarm of a kind must not judge that kind. */
  private static List<Kind> kindsWithBothLabels(List<LabelledAlarm> alarms) {
    List<Kind> kinds =
        EvidenceFeatures.KINDS.stream()
            .filter(kind -> count(alarms, kind, true) > 0 && count(alarms, kind, false) > 0)
            .toList();
    if (kinds.isEmpty()) {
      throw new BadInputException("--data: expected true and false alarms of the same kind");
    }
    return kinds;
  }

  private static double exportError(
      byte[] graph, Manifest manifest, Path folder, Trained trained, List<Case> cases) {
    try (OnnxModel model = OnnxModel.open(graph, manifest, folder)) {
      return cases.stream()
          .flatMap(c -> c.examples().stream())
          .map(Example::features)
          .mapToDouble(x -> Math.abs(model.probability(x) - trained.model().probability(x)))
          .max()
          .orElseThrow();
    }
  }

  private static Map<String, String> provenance(
      Recipe recipe, List<LabelledAlarm> alarms, long seed) {
    Map<String, String> provenance = new LinkedHashMap<>();
    provenance.put("recipe", recipe.name());
    provenance.put("seed", Long.toString(seed));
    provenance.put("records", Integer.toString(alarms.size()));
    String labels =
        alarms.stream()
            .map(alarm -> alarm.name() + "," + alarm.kind() + "," + alarm.trueAlarm() + "\n")
            .collect(Collectors.joining());
    provenance.put("labels-sha256", Manifest.checksum(labels.getBytes(UTF_8)));
    for (Kind kind : EvidenceFeatures.KINDS) {
      provenance.put(
          kind.toString(),
          count(alarms, kind, true) + " true, " + count(alarms, kind, false) + " false");
    }
    return provenance;
  }

  private static long count(List<LabelledAlarm> alarms, Kind kind, boolean trueAlarm) {
    return alarms.stream().filter(a -> a.kind() == kind && a.trueAlarm() == trueAlarm).count();
  }
}
